#include "codec/h264/decode/transform.h"

#include <algorithm>
#include <array>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"

namespace bitexact::h264 {
namespace {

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

template <int N, class Watch>
void inverse_transform(int32_t* block, Watch watch) {
  transform_lines<N, 1>(block, watch);
  transform_lines<N, N>(block, watch);
}

template <int N, class Sample, class Residual>
void add(const Plane<Sample> block, int bit_depth, Residual residual) {
  const int most = (1 << bit_depth) - 1;
  for (int y = 0; y < N; ++y) {
    Sample row[N];
    for (int x = 0; x < N; ++x)
      row[x] = static_cast<Sample>(probe::clip_sample<probe::kH264, "prediction plus residual">(
          block.at(x, y) + ((residual(N * y + x) + 32) >> 6), most));
    std::copy_n(row, N, block.row(y));
  }
}

template <int N, class Sample>
void transform_and_add_block(const Plane<Sample>& block, int32_t* d, int bit_depth) {
  inverse_transform<N>(d, [](const auto&) {});
  add<N>(block, bit_depth, [=](int i) { return d[i]; });
}

void hadamard(int32_t* c, int size, ptrdiff_t step) {
  const int32_t sum = c[0] + c[step];
  const int32_t difference = c[0] - c[step];
  if (size == 2) {
    c[0] = sum;
    c[step] = difference;
    return;
  }
  const int32_t other_sum = c[2 * step] + c[3 * step];
  const int32_t other_difference = c[2 * step] - c[3 * step];
  c[0] = sum + other_sum;
  c[step] = sum - other_sum;
  c[2 * step] = difference - other_difference;
  c[3 * step] = difference + other_difference;
}

}  // namespace

// 8-320, 8-324 and 8-325
void inverse_dc_transform(int32_t* c, int width, int height) {
  for (int y = 0; y < height; ++y) hadamard(c + y * width, width, 1);
  for (int x = 0; x < width; ++x) hadamard(c + x, height, width);
}

template <class Sample>
void TransformKernels<Sample>::transform_and_add(const Plane<Sample>& block, int32_t* d, int bit_depth) {
  block.width == 4 ? transform_and_add_block<4>(block, d, bit_depth)
                   : transform_and_add_block<8>(block, d, bit_depth);
}

template <class Sample>
void TransformKernels<Sample>::add_dc(const Plane<Sample>& block, int32_t d, int bit_depth) {
  add<4>(block, bit_depth, [=](int) { return d; });
}

template struct TransformKernels<uint8_t>;
template struct TransformKernels<uint16_t>;

TransformExtremes transform_extremes(const int32_t* d, int size) {
  Values<64> block{};
  std::copy_n(d, size * size, block.begin());
  TransformExtremes extremes;
  const auto watch = [&](const auto& values) {
    extremes.lowest = std::min(extremes.lowest, std::ranges::min(values));
    extremes.highest = std::max(extremes.highest, std::ranges::max(values));
  };
  size == 4 ? inverse_transform<4>(block.data(), watch) : inverse_transform<8>(block.data(), watch);
  extremes.highest_result = std::ranges::max(block);
  return extremes;
}

}  // namespace bitexact::h264
