#include "codec/h264/encode/forward_transform.h"

#include <numeric>

#include "codec/encode/quantiser.h"
#include "codec/h264/decode/residual.h"
#include "codec/h264/syntax/scan.h"

namespace bitexact::h264 {
namespace {

constexpr int kFactorShift = 24;

// Eight times the basis functions of 8.5.13.2. Those of 8.5.12.2 are the first halves of the even ones.
constexpr int kBasis[8][8] = {{8, 8, 8, 8, 8, 8, 8, 8},     {12, 10, 6, 3, -3, -6, -10, -12},
                              {8, 4, -4, -8, -8, -4, 4, 8}, {10, -3, -12, -6, 6, 12, 3, -10},
                              {8, -8, -8, 8, 8, -8, -8, 8}, {6, -12, 3, 10, -10, -3, 12, -6},
                              {4, -8, 8, -4, -4, 8, -8, 4}, {3, -6, 10, -12, 12, -10, 6, -3}};

template <int N>
using Square = std::array<int32_t, N * N>;

template <int N>
int64_t squared_norm(int frequency) {
  const int* basis = kBasis[frequency * 8 / N];
  return std::inner_product(basis, basis + N, basis, 0);
}

// The basis is orthogonal, so a coefficient over the squared norms is the scaled value d, but for the factors
// of 8 here and the 64 that the decoder divides by.
template <int N>
Square<N> factors(const int32_t* level_scale, int qP) {
  Square<N> result;
  constexpr int kShift = 12 + (N == 4 ? 4 : 6) + kStepShift + kFactorShift;
  for (int i = 0; i < N * N; ++i)
    result[i] = static_cast<int32_t>((int64_t{1} << (kShift - qP / 6)) /
                                     (squared_norm<N>(i / N) * squared_norm<N>(i % N) * level_scale[i]));
  return result;
}

// Transforms each column of `from` into a row. The basis functions are even or odd about the middle.
template <int N>
Square<N> transformed_columns(const Square<N>& from) {
  Square<N> to;
  for (int x = 0; x < N; ++x) {
#pragma GCC unroll 8
    for (int frequency = 0; frequency < N; ++frequency) {
      int sum = 0;
      for (int y = 0; y < N / 2; ++y)
        sum += kBasis[frequency * 8 / N][y] *
               (from[y * N + x] + (frequency % 2 == 0 ? 1 : -1) * from[(N - 1 - y) * N + x]);
      to[x * N + frequency] = sum;
    }
  }
  return to;
}

template <int N>
void transform(const Plane<const int16_t>& residual, const Square<N>& factors, bool bypass, int32_t* exact) {
  const uint8_t* scan = N == 4 ? kScan4x4[0] : kScan8x8[0];
  Square<N> values;
  for (int y = 0; y < N; ++y) std::copy_n(residual.row(y), N, &values[y * N]);
  if (bypass) {
    for (int i = 0; i < N * N; ++i) exact[i] = values[scan[i]] * kStep;
    return;
  }
  values = transformed_columns<N>(transformed_columns<N>(values));
  for (int i = 0; i < N * N; ++i)
    exact[i] = static_cast<int32_t>(int64_t{values[scan[i]]} * factors[scan[i]] >> kFactorShift);
}

}  // namespace

ForwardTransform::ForwardTransform(const SliceContext& slice, int cIdx)
    : qP_(component_qp(*slice.sps, *slice.pps, cIdx, slice.SliceQPY()) + slice.sps->QpBdOffset(cIdx)),
      bypass_(TransformBypassModeFlag(*slice.sps, slice.SliceQPY())),
      columns_(slice.sps->mb_width(cIdx) / 4),
      rows_(slice.sps->mb_height(cIdx) / 4) {
  // The scaling lists are flat, so intra and inter blocks have the same scale.
  const auto level_scale = [&](int size, int qP) {
    return slice.level_scale.table(size, false, cIdx, qP % 6);
  };
  factors_4x4_ = factors<4>(level_scale(4, qP_), qP_);
  factors_8x8_ = factors<8>(level_scale(8, qP_), qP_);
  // 8.5.10 and 8.5.11: there and back, the DC transform multiplies by the number of blocks.
  const int count = columns_ * rows_;
  const auto step = [&](int qP) { return int64_t{level_scale(4, qP)[0]} << (qP / 6); };
  dc_factor_ =
      ((count == 4 ? 2 : 4) * step(qP_) << kFactorShift) / (count * step(count == 8 ? qP_ + 3 : qP_));
}

void ForwardTransform::exact_levels(const Plane<const int16_t>& residual, int32_t* exact) const {
  residual.width == 4 ? transform<4>(residual, factors_4x4_, bypass_, exact)
                      : transform<8>(residual, factors_8x8_, bypass_, exact);
}

void ForwardTransform::exact_dc_levels(std::array<int32_t, 16> firsts, int32_t* exact) const {
  if (!bypass_) {
    inverse_dc_transform(firsts.data(), columns_, rows_);  // it is its own inverse
    for (int32_t& value : firsts) value = static_cast<int32_t>(value * dc_factor_ >> kFactorShift);
  }
  const int count = columns_ * rows_;
  for (int i = 0; i < count; ++i) exact[i] = firsts[scan_place(count, false, i, 0)];
}

}  // namespace bitexact::h264
