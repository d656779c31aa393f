#pragma once

#include <array>
#include <cstdint>

#include "codec/hevc/syntax/pps.h"

namespace bitexact::hevc {

// ScalingFactor (7.4.5) for one block size and matrixId, without repeating the entries of the large sizes.
struct ScalingMatrix {
  int at(int x, int y) const { return (x | y) == 0 ? dc : entries[y >> shift][x >> shift]; }

  int dc = 16;
  int shift = 0;
  std::array<std::array<uint8_t, 8>, 8> entries{};
};

// By sizeId and matrixId.
using ScalingFactors = std::array<std::array<ScalingMatrix, 6>, 4>;

ScalingFactors scaling_factors(const Sps& sps, const Pps& pps);

}  // namespace bitexact::hevc
