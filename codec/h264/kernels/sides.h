// The samples along the top and the left of a luma block, from which sign-estimate and sign-predict tell its
// signs, and sign-estimate's extrapolation of them. docs/variants.md defines it.
#pragma once

#include <cstdlib>

#include "codec/bits/math.h"
#include "codec/h264/kernels/kernels.h"

namespace bitexact::h264 {

// The lines along one side, before the block's residual is added and before deblocking.
template <int N>
struct Side {
  bool available;
  // The two outside. Entry i + 1 lies next to sample i, and the last is repeated. What is missing is grey.
  std::array<int16_t, N + 2> near;
  std::array<int16_t, N + 2> far;
  std::array<std::array<int16_t, N>, 2> predicted;  // the block's own first two
};

template <int N>
using Sides = std::array<Side<N>, 2>;  // top, left

template <int N, class Sample>
Sides<N> sides_of(const Plane<Sample>& block, SidesAvailable available, int bit_depth) {
  const int grey = 1 << (bit_depth - 1);
  // The two steps lead along the side and into the block.
  const auto gather = [&](bool is_available, ptrdiff_t along, ptrdiff_t inward) {
    Side<N> side;
    side.available = is_available;
    for (int depth = 1; depth <= 2; ++depth) {
      std::array<int16_t, N + 2>& line = depth == 1 ? side.near : side.far;
      line[0] = static_cast<int16_t>(available.corner ? block.data[-along - depth * inward] : grey);
      for (int i = 0; i < N; ++i) {
        line[i + 1] = static_cast<int16_t>(is_available ? block.data[i * along - depth * inward] : grey);
        side.predicted[depth - 1][i] = static_cast<int16_t>(block.data[i * along + (depth - 1) * inward]);
      }
      line[N + 1] = line[N];
    }
    return side;
  };
  return {gather(available.top, 1, block.stride), gather(available.left, block.stride, 1)};
}

// By the edge classes before and after a sample: three taps on the near line, then three on the far one.
inline constexpr int16_t kExtrapolationFilters[25][6] = {
    {140, 84, 137, -31, -71, -3},  {118, -56, 271, -17, -216, 156}, {44, 243, 172, -15, -41, -147},
    {13, 235, 101, -5, -34, -54},  {151, 91, -1, -23, 18, 20},      {230, -45, 184, 147, -232, -28},
    {126, 13, 148, 19, -66, 16},   {57, 101, 182, 29, -20, -93},    {124, 118, 114, 75, -127, -48},
    {197, 44, 27, 46, -84, 26},    {-8, 104, 169, 36, -36, -9},     {-10, 63, 208, 41, -88, 42},
    {-13, 154, 169, 28, -13, -69}, {-30, 222, 126, 27, -28, -61},   {35, 151, 24, 15, 13, 18},
    {83, 217, 38, -41, -54, 13},   {93, 150, 134, -48, -156, 83},   {55, 226, 96, -14, -80, -27},
    {60, 328, 64, -27, -141, -28}, {129, 218, -25, -61, -33, 28},   {157, 238, 35, -122, -61, 9},
    {156, 124, 49, -74, -30, 31},  {102, 151, 109, -35, -24, -47},  {94, 209, 55, -20, -72, -10},
    {170, 145, -7, -62, -19, 29}};

// Of the edge between entries i and i + 1.
template <int N>
int edge_class(const Side<N>& side, int i, int bit_depth) {
  const int along = side.near[i + 1] + side.far[i + 1] - side.near[i] - side.far[i];
  const int across = side.near[i] + side.near[i + 1] - side.far[i] - side.far[i + 1];
  if (std::abs(along) + std::abs(across) < 16 << (bit_depth - 8)) return 0;
  if (std::abs(across) > 4 * std::abs(along)) return 1;
  if (std::abs(along) > 4 * std::abs(across)) return 3;
  return along * across > 0 ? 2 : 4;
}

// What the samples outside lead up to, less the prediction: for the block's top row, then its left column.
template <int N>
std::array<int16_t, 2 * N> gaps_of(const Sides<N>& sides, int bit_depth) {
  std::array<int16_t, 2 * N> gaps;
  for (int i = 0; i < 2 * N; ++i) {
    const Side<N>& side = sides[i / N];
    const int x = i % N;
    const int16_t* filter =
        kExtrapolationFilters[edge_class(side, x, bit_depth) + 5 * edge_class(side, x + 1, bit_depth)];
    int sum = 128;
    for (int k = 0; k < 3; ++k) sum += filter[k] * side.near[x + k] + filter[3 + k] * side.far[x + k];
    gaps[i] = static_cast<int16_t>(clip1(sum >> 8, bit_depth) - side.predicted[0][x]);
  }
  return gaps;
}

namespace plain {

template <class Sample>
[[gnu::noinline]] void find_gaps(const Plane<Sample>& block, SidesAvailable available, int bit_depth,
                                 int16_t* gaps) {
  if (block.width == 4)
    std::ranges::copy(gaps_of<4>(sides_of<4>(block, available, bit_depth), bit_depth), gaps);
  else
    std::ranges::copy(gaps_of<8>(sides_of<8>(block, available, bit_depth), bit_depth), gaps);
}

}  // namespace plain
}  // namespace bitexact::h264
