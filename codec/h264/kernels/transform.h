// The inverse transforms of 4x4 and 8x8 blocks (8.5.12 to 8.5.14). Blocks are in raster order.
#pragma once

#include <algorithm>
#include <array>

#include "codec/bits/probe.h"
#include "codec/h264/kernels/kernels.h"

namespace bitexact::h264::plain {

inline uint64_t significant_levels(const int32_t* levels, int count) {
  uint64_t significant = 0;
  for (int i = 0; i < count; ++i) significant |= uint64_t{levels[i] != 0} << i;
  return significant;
}

template <size_t N>
using Values = std::array<int32_t, N>;

// 8.5.12.2. `watch` sees each stage.
template <class Watch>
[[gnu::always_inline]] inline Values<4> butterflies(const Values<4>& d, Watch watch) {
  const Values<4> e{d[0] + d[2], d[0] - d[2], (d[1] >> 1) - d[3], d[1] + (d[3] >> 1)};
  watch(e);
  return {e[0] + e[3], e[1] + e[2], e[1] - e[2], e[0] - e[3]};
}

// 8.5.13.2
template <class Watch>
[[gnu::always_inline]] inline Values<8> butterflies(const Values<8>& d, Watch watch) {
  const Values<8> e{d[0] + d[4],        -d[3] + d[5] - d[7] - (d[7] >> 1),
                    d[0] - d[4],        d[1] + d[7] - d[3] - (d[3] >> 1),
                    (d[2] >> 1) - d[6], -d[1] + d[7] + d[5] + (d[5] >> 1),
                    d[2] + (d[6] >> 1), d[3] + d[5] + d[1] + (d[1] >> 1)};
  const Values<8> f{e[0] + e[6], e[1] + (e[7] >> 2), e[2] + e[4], e[3] + (e[5] >> 2),
                    e[2] - e[4], (e[3] >> 2) - e[5], e[0] - e[6], e[7] - (e[1] >> 2)};
  watch(e);
  watch(f);
  return {f[0] + f[7], f[2] + f[5], f[4] + f[3], f[6] + f[1],
          f[6] - f[1], f[4] - f[3], f[2] - f[5], f[0] - f[7]};
}

// Transforms N lines whose values are `step` apart.
template <int N, int step, class Watch>
void transform_lines(int32_t* block, Watch watch) {
  for (int line = 0; line < N; ++line) {
    int32_t* first = block + line * (N / step);
    Values<N> values;
#pragma GCC unroll 8
    for (int i = 0; i < N; ++i) values[i] = first[i * step];
    values = butterflies(values, watch);
    watch(values);
#pragma GCC unroll 8
    for (int i = 0; i < N; ++i) first[i * step] = values[i];
  }
}

template <class Watch>
Values<64> inverse_transform(const int32_t* d, int size, Watch watch) {
  Values<64> block{};
  std::copy_n(d, size * size, block.begin());
  size == 4 ? transform_lines<4, 1>(block.data(), watch) : transform_lines<8, 1>(block.data(), watch);
  size == 4 ? transform_lines<4, 4>(block.data(), watch) : transform_lines<8, 8>(block.data(), watch);
  return block;
}

// `h(x, y)` is the result of the transform.
template <class Sample, class Result>
void add(const Plane<Sample> block, int bit_depth, Result h) {
  for (int y = 0; y < block.height; ++y)
    for (int x = 0; x < block.width; ++x)
      block.at(x, y) = static_cast<Sample>(probe::clip_sample<probe::kH264, "prediction plus residual">(
          block.at(x, y) + ((h(x, y) + 32) >> 6), (1 << bit_depth) - 1));
}

template <class Sample>
void transform_and_add(const Plane<Sample>& block, const int32_t* d, int bit_depth) {
  const Values<64> h = inverse_transform(d, block.width, [](const auto&) {});
  add(block, bit_depth, [&, size = block.width](int x, int y) { return h[size * y + x]; });
}

template <class Sample>
void add_dcs(const Plane<Sample>& component, const int32_t* dc, int bit_depth) {
  add(component, bit_depth,
      [=, columns = component.width / 4](int x, int y) { return dc[y / 4 * columns + x / 4]; });
}

}  // namespace bitexact::h264::plain
