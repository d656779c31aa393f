// The inverse transforms (8.5.10 to 8.5.13). Blocks are in raster order.
#pragma once

#include <cstdint>

#include "codec/picture/picture.h"

namespace bitexact::h264 {

// The transform of a block of DC coefficients, 2 or 4 wide and high, in place.
void inverse_dc_transform(int32_t* c, int width, int height);

template <class Sample>
struct TransformKernels {
  // Transforms the scaled coefficients `d` of a 4x4 or 8x8 block in place, and adds the residual to it.
  static void transform_and_add(const Plane<Sample>& block, int32_t* d, int bit_depth);
  // The same for a 4x4 block that has no coefficient but d[0].
  static void add_dc(const Plane<Sample>& block, int32_t d, int bit_depth);
};

// The extremes of the values that a transform passes through, and the largest that it ends with.
struct TransformExtremes {
  int32_t lowest = 0;
  int32_t highest = 0;
  int32_t highest_result = 0;
};
TransformExtremes transform_extremes(const int32_t* d, int size);

}  // namespace bitexact::h264
