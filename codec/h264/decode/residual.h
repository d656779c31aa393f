// From levels to residuals (8.5), which are added to the prediction in the current picture.
#pragma once

#include <optional>

#include "codec/h264/decode/context.h"

namespace bitexact::h264 {

// 8-320, 8-324 and 8-325: the transform of a block of DC coefficients, 2 or 4 wide and high, in place.
void inverse_dc_transform(int32_t* c, int width, int height);

// One colour component of a macroblock. `mode` is the intra prediction mode of the samples, if they have one.
template <class Sample>
class ComponentResidual {
 public:
  ComponentResidual(const MbContext& at, const Macroblock& mb, int cIdx);

  // 8.5.1 and 8.5.3: one transform block, by the luma4x4BlkIdx that it starts with.
  void add_block(int blkIdx, std::optional<IntraMode> mode) const;
  // All blocks: those above, or those of 8.5.2 and 8.5.4, which share a DC block.
  void add_all(std::optional<IntraMode> mode) const;

 private:
  void add_with_dc(std::optional<IntraMode> mode) const;
  std::array<int32_t, 16> dc_values() const;
  template <int N>
  void scale_and_add(int x, int y, const int32_t* levels, int32_t dc) const;
  void add_bypassed(const Rect& area, int32_t* r, std::optional<IntraMode> mode) const;
  void check_transform(const int32_t* d, int size) const;
  int32_t in_range(int64_t value, const char* name, const char* clause) const;

  const MbContext& at_;
  const Kernels<Sample>& kernels_;
  const Macroblock& mb_;
  const Levels& levels_;
  Plane<Sample> samples_;
  int iYCbCr_;
  int bit_depth_;
  int qP_;
  bool bypass_;
};

}  // namespace bitexact::h264
