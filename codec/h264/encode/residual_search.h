// Chooses the levels of a macroblock, and adds their residual to the prediction in the current picture.
#pragma once

#include <optional>

#include "codec/encode/quantiser.h"
#include "codec/h264/encode/forward_transform.h"
#include "codec/h264/encode/pricer.h"
#include "codec/h264/kernels/intra_mode.h"

namespace bitexact::h264 {

// An area of a macroblock, given in blocks, in samples of a component's plane.
inline Rect in_picture(const MbContext& at, int cIdx, const Rect& area) {
  const int unit_x = at.sps.mb_width(cIdx) / 4;
  const int unit_y = at.sps.mb_height(cIdx) / 4;
  return {(4 * at.position.x + area.x) * unit_x, (4 * at.row + area.y) * unit_y, area.width * unit_x,
          area.height * unit_y};
}

// `mode` is the intra prediction mode of the samples, if they have one.
class ResidualSearch {
 public:
  ResidualSearch(const SliceContext& slice, const Judge& judge, Pricer& pricer);

  // Puts the levels of one 4x4 or 8x8 block into `mb`.
  Quantiser::Choice choose_block(const MbContext& at, Macroblock& mb, int cIdx, const Rect& area,
                                 std::optional<IntraMode> mode, Effort effort);
  void add_block(const MbContext& at, const Macroblock& mb, int cIdx, const Rect& area,
                 std::optional<IntraMode> mode) const;

  // Chooses and adds all of a component that was predicted as a whole.
  void code_component(const MbContext& at, Macroblock& mb, int cIdx, std::optional<IntraMode> mode,
                      Effort effort);

 private:
  using Residual = std::array<int16_t, 256>;

  Plane<const int16_t> residual_of(int cIdx, const Rect& block, std::optional<IntraMode> mode,
                                   Residual& r) const;
  Quantiser::Choice choose_levels(const MbContext& at, const Macroblock& mb, const BlockPlace& place,
                                  const int32_t* exact, int32_t* levels, Effort effort);
  void code_quadrants(const MbContext& at, Macroblock& mb, int cIdx, Effort effort);
  void code_with_dc(const MbContext& at, Macroblock& mb, int cIdx, std::optional<IntraMode> mode,
                    Effort effort);
  bool worth_pattern_bit(Cost saving) const { return judge_.lossless() || saving > judge_.cost(kBit); }

  const Sps& sps_;
  const Judge& judge_;
  Pricer& pricer_;
  std::array<ForwardTransform, 3> transforms_;
};

}  // namespace bitexact::h264
