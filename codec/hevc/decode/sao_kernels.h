// The sample arithmetic of sample adaptive offset (8.7.3.2).
#pragma once

#include <algorithm>
#include <array>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"
#include "codec/picture/picture.h"

namespace bitexact::hevc {

// Table 8-13: hPos[1] and vPos[1] by SaoEoClass. The other neighbour lies opposite.
inline constexpr std::array<std::array<int, 2>, 4> kSaoDirection = {{{1, 0}, {0, 1}, {1, 1}, {-1, 1}}};

// Both classifications give the place of a sample's offset, 0 to 3, or something else where it has none.
inline int sao_band_class(int sample, int sao_band_position, int bitDepth) {
  return ((sample >> (bitDepth - 5)) - sao_band_position) & 31;
}

inline int sao_edge_class(int sample, int first, int second) {
  const int sum = sign(sample - first) + sign(sample - second);
  return sum == 0 ? -1 : sum + (sum < 0 ? 2 : 1);
}

// `classify` is given a pointer into `from`.
template <class Sample, class Classify>
void add_sao_offsets(const Plane<const Sample> from, const std::array<int, 4> offsets, int bitDepth,
                     Classify classify, const Plane<Sample> to) {
  const int most = (1 << bitDepth) - 1;
  for (int y = 0; y < to.height; ++y) {
    const Sample* __restrict in = from.row(y);
    Sample* __restrict out = to.row(y);
    for (int x = 0; x < to.width; ++x) {
      const int kind = classify(in + x);
      int offset = 0;
      for (int i = 0; i < 4; ++i) offset = kind == i ? offsets[i] : offset;  // a look-up would not vectorise
      out[x] = static_cast<Sample>(
          probe::clip_sample<probe::kHevc, "a sample with its SAO offset">(in[x] + offset, most));
    }
  }
}

}  // namespace bitexact::hevc
