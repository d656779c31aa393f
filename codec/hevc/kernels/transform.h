// The inverse transforms (8.6.4), and the sum of prediction and residual (8.6.7).
#pragma once

#include <algorithm>
#include <bit>

#include "codec/hevc/kernels/block_size.h"
#include "codec/hevc/kernels/kernels.h"
#include "codec/hevc/kernels/transform_matrix.h"

namespace bitexact::hevc {

// nTbS samples to a row.
using Residual = std::array<int32_t, 32 * 32>;

// Clip3(coeffMin, coeffMax, value)
template <probe::Text name, class T>
int clip_coefficient(T value, int coeffMax) {
  probe::Points<probe::kHevc, probe::Kind::clip, name, "16 bits|extended precision", "below|above">::reach_if(
      value < -coeffMax - 1 || value > coeffMax, coeffMax > 32767, value > 0);
  return static_cast<int>(std::clamp<T>(value, -coeffMax - 1, coeffMax));
}

namespace plain {

// Most blocks have few coefficients, so the work goes by those that there are, and then by the columns that
// hold one. Sum holds a sum of products.
template <int N, class Sum>
void inverse_transform(std::span<const ScaledCoefficient> coefficients, bool dst, int coeffMax, int bdShift,
                       int32_t* __restrict r) {
  std::array<std::array<Sum, N>, N> e;  // by column
  uint32_t columns = 0;
  for (const ScaledCoefficient& c : coefficients) {
    if ((columns >> c.x & 1) == 0) e[c.x].fill(0);
    columns |= 1U << c.x;
    const int16_t* basis = basis_function<N>(c.y, dst);
    for (int y = 0; y < N; ++y) e[c.x][y] += Sum{c.d} * basis[y];
  }

  std::array<std::array<int32_t, N>, N> g;
  std::array<const int16_t*, N> bases;
  int count = 0;
  for (; columns != 0; columns &= columns - 1, ++count) {
    const int x = std::countr_zero(columns);
    bases[count] = basis_function<N>(x, dst);
    for (int y = 0; y < N; ++y)
      g[count][y] = clip_coefficient<"a value between the two transforms">((e[x][y] + 64) >> 7, coeffMax);
  }

  for (int y = 0; y < N; ++y, r += N) {
    std::array<Sum, N> row;
    row.fill(Sum{1} << (bdShift - 1));
    for (int column = 0; column < count; ++column)
      for (int x = 0; x < N; ++x) row[x] += Sum{g[column][y]} * bases[column][x];
    for (int x = 0; x < N; ++x) r[x] = static_cast<int32_t>(row[x] >> bdShift);
  }
}

inline void inverse_transform(std::span<const ScaledCoefficient> d, int nTbS, bool dst, int coeffMax,
                              int bdShift, Residual& r) {
  with_block_size(nTbS, [&](auto size) {
    coeffMax > 32767 ? inverse_transform<size, int64_t>(d, dst, coeffMax, bdShift, r.data())
                     : inverse_transform<size, int32_t>(d, dst, coeffMax, bdShift, r.data());
  });
}

template <class Sample>
void add_residual(const Residual& r, int bitDepth, const Plane<Sample> to) {
  const int most = (1 << bitDepth) - 1;
  with_block_size(to.width, [&](auto size) {
    for (int y = 0; y < size; ++y) {
      Sample* __restrict row = to.row(y);
      for (int x = 0; x < size; ++x)
        row[x] = static_cast<Sample>(
            probe::clip_sample<probe::kHevc, "prediction plus residual">(row[x] + r[y * size + x], most));
    }
  });
}

template <class Sample>
void transform_and_add(std::span<const ScaledCoefficient> d, bool dst, int bitDepth,
                       const Plane<Sample>& to) {
  Residual r;
  inverse_transform(d, to.width, dst, 32767, 20 - bitDepth, r);
  add_residual(r, bitDepth, to);
}

}  // namespace plain
}  // namespace bitexact::hevc
