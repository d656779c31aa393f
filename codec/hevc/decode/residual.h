// From levels to residual samples (8.6.2 to 8.6.7).
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "codec/hevc/decode/slice_context.h"
#include "codec/hevc/kernels/transform.h"

namespace bitexact::hevc {

inline constexpr std::array<int, 6> kLevelScale = {40, 45, 51, 57, 64, 72};

// A block's levels, with all that says how they become samples.
struct CodedBlock {
  const CodingUnit& cu;
  const ResidualBlock& flags;
  std::span<const Coefficient> coefficients;
  int cIdx;
  int log2_size;
  int qP;
  int predModeIntra;  // counts only in an intra coding unit
};

// 8.6.2, and the accumulation of 8.6.5 where it applies
void decode_residual(const SliceContext& s, const CodedBlock& block, Residual& r);

// 8.6.6
void predict_across_components(const SliceContext& s, int ResScaleVal, int nTbS, const Residual& rY,
                               Residual& r);

// 8.6.7. `block` is in samples of the component, and holds the prediction.
void add_residual(Picture& picture, int cIdx, const Rect& block, const Residual& r);

// Both decode_residual and add_residual.
void add_coded_block(const SliceContext& s, const CodedBlock& block, const Rect& area);

}  // namespace bitexact::hevc
