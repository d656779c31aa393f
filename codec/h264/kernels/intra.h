// The sample arithmetic of intra prediction (8.3).
#pragma once

#include <algorithm>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"
#include "codec/h264/kernels/kernels.h"

namespace bitexact::h264 {

// The mean of the sides that are there. Each side has 2^log2_side samples.
inline int dc_value(bool has_above, int above, bool has_left, int left, int log2_side, int bit_depth) {
  if (!has_above && !has_left) return 1 << (bit_depth - 1);
  const int shift = log2_side + (has_above && has_left ? 1 : 0);
  return ((has_above ? above : 0) + (has_left ? left : 0) + (1 << (shift - 1))) >> shift;
}

// The samples around an NxN block in a line: 0 is the corner, 1 + x lies above column x, and -1 - y lies left
// of row y. The last sample at each end is repeated as far as a mode reads.
template <int N>
class Line {
 public:
  template <class Sample>
  [[gnu::always_inline]] Line(const Plane<Sample>& block, const IntraBorder& border) {
    if (border.corner) at(0) = block.at(-1, -1);
    if (border.above) {
      std::copy_n(block.row(-1), N, data(1));
      if (border.above_right)
        std::copy_n(block.row(-1) + N, N, data(N + 1));
      else
        std::fill_n(data(N + 1), N, block.at(N - 1, -1));
    }
    if (border.left())
      for (int y = 0; y < N; ++y) at(-1 - y) = block.at(-1, y);
    extend();
  }

  int16_t* data(int i) { return &samples_[kCorner + i]; }
  int operator[](int i) const { return samples_[kCorner + i]; }
  int two_taps(int i) const { return ((*this)[i] + (*this)[i + 1] + 1) >> 1; }
  int three_taps(int i) const { return ((*this)[i - 1] + 2 * (*this)[i] + (*this)[i + 1] + 2) >> 2; }

  int dc(const IntraBorder& border, int bit_depth) const {
    int above = 0;
    int left = 0;
    for (int i = 0; i < N; ++i) {
      above += (*this)[1 + i];
      left += (*this)[i - N];
    }
    return dc_value(border.above, above, border.left(), left, floor_log2(N), bit_depth);
  }

  // 8.3.2.2.1, where `filter` replaces each sample from -N to 2N by its three_taps. Only modes that have both
  // sides read the corner.
  template <class Filter>
  [[gnu::always_inline]] void smooth(const IntraBorder& border, Filter filter) {
    const auto without_corner = [&](int side) {
      return static_cast<int16_t>((3 * at(side) + at(2 * side) + 2) >> 2);
    };
    const int16_t above = without_corner(1);
    const int16_t left = without_corner(-1);
    filter();
    if (!border.corner) {
      at(1) = above;
      at(-1) = left;
    }
    extend();
  }

 private:
  // There is room at both ends for a vector that has only one lane of the line.
  static constexpr int kCorner = 2 * N + 4;

  int16_t& at(int i) { return *data(i); }

  void extend() {
    at(2 * N + 1) = at(2 * N);
    std::fill_n(data(-2 * N), N, int16_t{at(-N)});
  }

  std::array<int16_t, kCorner + 2 * N + 12> samples_{};
};

// 8.3.3.4 and 8.3.4.4: sample (x, y) is (start + b * x + c * y) >> 5.
struct Slope {
  int start;
  int b;
  int c;
};

template <class Sample>
Slope slope_around(const Plane<Sample>& block) {
  const auto along = [](const Sample* side, ptrdiff_t step, int size) {
    int sum = 0;
    for (int i = 1; i <= size / 2; ++i)
      sum += i * (side[(size / 2 - 1 + i) * step] - side[(size / 2 - 1 - i) * step]);
    return ((size == 16 ? 5 : 34) * sum + 32) >> 6;
  };
  const int a = 16 * (block.at(-1, block.height - 1) + block.at(block.width - 1, -1));
  const int b = along(&block.at(0, -1), 1, block.width);
  const int c = along(&block.at(-1, 0), block.stride, block.height);
  return {a + b * (1 - block.width / 2) + c * (1 - block.height / 2) + 16, b, c};
}

namespace plain {

template <int N, class Sample>
void predict_from_line(const Plane<Sample> block, IntraMode mode, const IntraBorder& border, int bit_depth) {
  Line<N> p(block, border);
  if (N == 8) {
    p.smooth(border, [&p, raw = p] {
      for (int i = -N; i <= 2 * N; ++i) *p.data(i) = static_cast<int16_t>(raw.three_taps(i));
    });
  }
  const auto fill = [&](auto value) {
    for (int y = 0; y < N; ++y)
      for (int x = 0; x < N; ++x) block.at(x, y) = static_cast<Sample>(value(x, y));
  };
  switch (mode) {
    case IntraMode::vertical: return fill([&](int x, int) { return p[1 + x]; });
    case IntraMode::horizontal: return fill([&](int, int y) { return p[-1 - y]; });
    case IntraMode::diagonal_down_left: return fill([&](int x, int y) { return p.three_taps(x + y + 2); });
    case IntraMode::diagonal_down_right: return fill([&](int x, int y) { return p.three_taps(x - y); });
    case IntraMode::vertical_right:
      return fill([&](int x, int y) {
        const int zVR = 2 * x - y;
        return zVR < -1     ? p.three_taps(zVR + 1)
               : y % 2 == 0 ? p.two_taps(x - y / 2)
                            : p.three_taps(x - y / 2);
      });
    case IntraMode::horizontal_down:
      return fill([&](int x, int y) {
        const int zHD = 2 * y - x;
        return zHD < -1     ? p.three_taps(-zHD - 1)
               : x % 2 == 0 ? p.two_taps(x / 2 - y - 1)
                            : p.three_taps(x / 2 - y);
      });
    case IntraMode::vertical_left:
      return fill(
          [&](int x, int y) { return y % 2 == 0 ? p.two_taps(x + y / 2 + 1) : p.three_taps(x + y / 2 + 2); });
    case IntraMode::horizontal_up:
      return fill([&](int x, int y) {
        return x % 2 == 0 ? p.two_taps(-2 - y - x / 2) : p.three_taps(-2 - y - x / 2);
      });
    default: return fill([dc = p.dc(border, bit_depth)](int, int) { return dc; });
  }
}

template <class Sample>
void predict_nxn(const Plane<Sample>& block, IntraMode mode, const IntraBorder& border, int bit_depth) {
  block.width == 4 ? predict_from_line<4>(block, mode, border, bit_depth)
                   : predict_from_line<8>(block, mode, border, bit_depth);
}

template <class Sample>
void predict_plane(const Plane<Sample>& block, int bit_depth) {
  const Slope slope = slope_around(block);
  for (int y = 0; y < block.height; ++y)
    for (int x = 0; x < block.width; ++x)
      block.at(x, y) = static_cast<Sample>(probe::clip_sample<probe::kH264, "plane prediction">(
          (slope.start + slope.b * x + slope.c * y) >> 5, (1 << bit_depth) - 1));
}

}  // namespace plain
}  // namespace bitexact::h264
