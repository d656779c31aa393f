// Clipped areas would hide a decoder's faults, in their picture and in those that predict from it.
#pragma once

#include "codec/picture/picture.h"

namespace bitexact {

// The samples at the ends of their range, in every `row_step`th row.
template <class Sample>
int clipped_samples(const Plane<Sample>& plane, int bit_depth, int row_step = 1) {
  const int most = (1 << bit_depth) - 1;
  int count = 0;
  for (int y = 0; y < plane.height; y += row_step)
    for (int x = 0; x < plane.width; ++x) count += plane.at(x, y) == 0 || plane.at(x, y) == most;
  return count;
}

}  // namespace bitexact
