// The sample arithmetic of sample adaptive offset (8.7.3.2).
#pragma once

#include <algorithm>
#include <array>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"
#include "codec/hevc/kernels/kernels.h"

namespace bitexact::hevc {

// Table 8-13: hPos[1] and vPos[1] by SaoEoClass. The other neighbour lies opposite.
inline constexpr std::array<std::array<int, 2>, 4> kSaoDirection = {{{1, 0}, {0, 1}, {1, 1}, {-1, 1}}};

// From a sample to one of its two neighbours.
inline ptrdiff_t sao_step(int SaoEoClass, ptrdiff_t stride) {
  return kSaoDirection[SaoEoClass][1] * stride + kSaoDirection[SaoEoClass][0];
}

// Both classifications give the place of a sample's offset, 0 to 3, or something else where it has none.
inline int sao_band_class(int sample, int sao_band_position, int bitDepth) {
  return ((sample >> (bitDepth - 5)) - sao_band_position) & 31;
}

inline int sao_edge_class(int sample, int first, int second) {
  const int sum = sign(sample - first) + sign(sample - second);
  return sum == 0 ? -1 : sum + (sum < 0 ? 2 : 1);
}

namespace plain {

// `classify` is given a pointer into `from`.
template <class Sample, class Classify>
void add_offsets(const Plane<const Sample> from, const SaoOffsets offsets, int bitDepth, Classify classify,
                 const Plane<Sample> to) {
  const int most = (1 << bitDepth) - 1;
  for (int y = 0; y < to.height; ++y) {
    const Sample* __restrict in = from.row(y);
    Sample* __restrict out = to.row(y);
    for (int x = 0; x < to.width; ++x) {
      const int kind = classify(in + x);
      const int offset = kind >= 0 && kind < 4 ? offsets[kind] : 0;
      out[x] = static_cast<Sample>(
          probe::clip_sample<probe::kHevc, "a sample with its SAO offset">(in[x] + offset, most));
    }
  }
}

template <class Sample>
void add_band_offsets(const Plane<const Sample>& from, const SaoOffsets& offsets, int sao_band_position,
                      int bitDepth, const Plane<Sample>& to) {
  add_offsets(
      from, offsets, bitDepth,
      [=](const Sample* s) { return sao_band_class(*s, sao_band_position, bitDepth); }, to);
}

template <class Sample>
void add_edge_offsets(const Plane<const Sample>& from, const SaoOffsets& offsets, int SaoEoClass,
                      int bitDepth, const Plane<Sample>& to) {
  const ptrdiff_t step = sao_step(SaoEoClass, from.stride);
  add_offsets(
      from, offsets, bitDepth, [=](const Sample* s) { return sao_edge_class(*s, s[-step], s[step]); }, to);
}

}  // namespace plain
}  // namespace bitexact::hevc
