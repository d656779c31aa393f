// The sample arithmetic of inter prediction (8.4.2.2, 8.4.2.3). Blocks are 2, 4, 8 or 16 samples wide.
#pragma once

#include "codec/picture/picture.h"

namespace bitexact::h264 {

template <class Sample>
struct InterKernels {
  using Source = Plane<const Sample>;
  using Target = Plane<Sample>;

  // 8.4.2.2.1. In a direction with a fraction, it reads 2 samples before the block and 3 after it.
  static void interpolate_luma(const Target& to, const Source& from, int xFrac, int yFrac, int bit_depth);
  // 8.4.2.2.2. It reads one column and one row after the block.
  static void interpolate_chroma(const Target& to, const Source& from, int xFrac, int yFrac);

  // 8.4.2.3. `block` holds the first prediction, and gets the result.
  static void average(const Target& block, const Source& second);
  static void weight(const Target& block, int logWD, int w, int o, int bit_depth);
  static void weight_two(const Target& block, const Source& second, int logWD, int w0, int w1, int o,
                         int bit_depth);
};

}  // namespace bitexact::h264
