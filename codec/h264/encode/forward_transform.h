// The counterpart of scaling and transformation (8.5), which the standard leaves to encoders. It gives exact
// levels (see quantiser.h), in scan order.
#pragma once

#include <array>

#include "codec/h264/decode/context.h"

namespace bitexact::h264 {

// For one colour component, at the slice's QP.
class ForwardTransform {
 public:
  ForwardTransform(const SliceContext& slice, int cIdx);

  int qP() const { return qP_; }

  // Of a 4x4 or 8x8 block.
  void exact_levels(const Plane<const int16_t>& residual, int32_t* exact) const;
  // `firsts` holds the first exact level of each 4x4 block of the macroblock, row after row.
  void exact_dc_levels(std::array<int32_t, 16> firsts, int32_t* exact) const;

 private:
  int qP_;
  bool bypass_;
  int columns_;  // of 4x4 blocks in a macroblock
  int rows_;
  // From coefficients to exact levels, in raster order.
  std::array<int32_t, 16> factors_4x4_;
  std::array<int32_t, 64> factors_8x8_;
  int64_t dc_factor_;
};

}  // namespace bitexact::h264
