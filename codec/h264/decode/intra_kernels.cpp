#include "codec/h264/decode/intra_kernels.h"

#include <algorithm>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"

namespace bitexact::h264 {
namespace {

// The samples around an NxN block in a line: 0 is the corner, 1 + x lies above column x, and -1 - y lies left
// of row y. The last sample at each end is repeated as far as a mode reads.
template <int N>
class Line {
 public:
  template <class Sample>
  Line(const Plane<Sample>& block, const IntraBorder& border) {
    if (border.corner) at(0) = block.at(-1, -1);
    for (int x = 0; border.above && x < 2 * N; ++x)
      at(1 + x) = block.at(border.above_right || x < N ? x : N - 1, -1);
    for (int y = 0; border.left() && y < N; ++y) at(-1 - y) = block.at(-1, y);
    extend();
    if (N == 8) smooth(border);
  }

  int operator[](int i) const { return samples_[2 * N + i]; }
  int two_taps(int i) const { return ((*this)[i] + (*this)[i + 1] + 1) >> 1; }
  int three_taps(int i) const { return ((*this)[i - 1] + 2 * (*this)[i] + (*this)[i + 1] + 2) >> 2; }

 private:
  int& at(int i) { return samples_[2 * N + i]; }

  void extend() {
    at(2 * N + 1) = at(2 * N);
    std::fill_n(samples_, N, at(-N));
  }

  // 8.3.2.2.1. Only modes that have both sides read the corner.
  void smooth(const IntraBorder& border) {
    const Line raw = *this;
    for (int i = -N; i <= 2 * N; ++i) at(i) = raw.three_taps(i);
    if (!border.corner)
      for (const int side : {-1, 1}) at(side) = (3 * raw[side] + raw[2 * side] + 2) >> 2;
    extend();
  }

  int samples_[4 * N + 2] = {};
};

// The mean of the sides that are there. Each side has 2^log2_side samples.
int dc_value(bool has_above, int above, bool has_left, int left, int log2_side, int bit_depth) {
  if (!has_above && !has_left) return 1 << (bit_depth - 1);
  const int shift = log2_side + (has_above && has_left ? 1 : 0);
  return ((has_above ? above : 0) + (has_left ? left : 0) + (1 << (shift - 1))) >> shift;
}

template <int N, class Sample>
void predict_from_line(const Plane<Sample> block, IntraMode mode, const IntraBorder& border, int bit_depth) {
  const Line<N> p(block, border);
  const auto fill = [&](auto value) {
    for (int y = 0; y < N; ++y) {
      Sample row[N];
      for (int x = 0; x < N; ++x) row[x] = static_cast<Sample>(value(x, y));
      std::copy_n(row, N, block.row(y));
    }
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
    default: break;
  }
  int above = 0;
  int left = 0;
  for (int i = 0; i < N; ++i) {
    above += p[1 + i];
    left += p[-1 - i];
  }
  const int dc = dc_value(border.above, above, border.left(), left, floor_log2(N), bit_depth);
  fill([&](int, int) { return dc; });
}

// Sets a square of the block to the mean of the samples above and left of the block, in its columns and rows.
template <class Sample>
void predict_dc(const Plane<Sample>& block, int xO, int yO, int size, bool has_above, bool has_left,
                int bit_depth) {
  int above = 0;
  int left = 0;
  for (int i = 0; i < size; ++i) {
    if (has_above) above += block.at(xO + i, -1);
    if (has_left) left += block.at(-1, yO + i);
  }
  const int dc = dc_value(has_above, above, has_left, left, floor_log2(size), bit_depth);
  for (int y = 0; y < size; ++y) std::fill_n(&block.at(xO, yO + y), size, dc);
}

// 8.3.4.1: squares along just one side take only that side, if they can.
template <class Sample>
void predict_chroma_dc(const Plane<Sample>& block, const IntraBorder& border, int bit_depth) {
  for (int yO = 0; yO < block.height; yO += 4) {
    const bool left = yO < block.height / 2 ? border.upper_left : border.lower_left;
    predict_dc(block, 0, yO, 4, border.above && (yO == 0 || !left), left, bit_depth);
    predict_dc(block, 4, yO, 4, border.above, left && (yO > 0 || !border.above), bit_depth);
  }
}

// 8.3.3.4 and 8.3.4.4
template <class Sample>
void predict_plane(const Plane<Sample> block, int bit_depth) {
  const auto slope = [](const Sample* side, ptrdiff_t step, int size) {
    int sum = 0;
    for (int i = 1; i <= size / 2; ++i)
      sum += i * (side[(size / 2 - 1 + i) * step] - side[(size / 2 - 1 - i) * step]);
    return ((size == 16 ? 5 : 34) * sum + 32) >> 6;
  };
  const int a = 16 * (block.at(-1, block.height - 1) + block.at(block.width - 1, -1));
  const int b = slope(&block.at(0, -1), 1, block.width);
  const int c = slope(&block.at(-1, 0), block.stride, block.height);
  for (int y = 0; y < block.height; ++y) {
    const int start = a + b * (1 - block.width / 2) + c * (y + 1 - block.height / 2) + 16;
    for (int x = 0; x < block.width; ++x)
      block.at(x, y) = static_cast<Sample>(
          probe::clip_sample<probe::kH264, "plane prediction">((start + b * x) >> 5, (1 << bit_depth) - 1));
  }
}

}  // namespace

bool IntraBorder::allows(IntraMode mode) const {
  switch (mode) {
    case IntraMode::dc: return true;
    case IntraMode::vertical:
    case IntraMode::diagonal_down_left:
    case IntraMode::vertical_left: return above;
    case IntraMode::horizontal:
    case IntraMode::horizontal_up: return left();
    default: return above && left() && corner;
  }
}

template <class Sample>
void IntraKernels<Sample>::predict_nxn(const Plane<Sample>& block, IntraMode mode, const IntraBorder& border,
                                       int bit_depth) {
  block.width == 4 ? predict_from_line<4>(block, mode, border, bit_depth)
                   : predict_from_line<8>(block, mode, border, bit_depth);
}

template <class Sample>
void IntraKernels<Sample>::predict_whole(const Plane<Sample>& block, IntraMode mode,
                                         const IntraBorder& border, int bit_depth) {
  if (mode == IntraMode::plane) return predict_plane(block, bit_depth);
  if (mode == IntraMode::dc && block.width == 8) return predict_chroma_dc(block, border, bit_depth);
  if (mode == IntraMode::dc) return predict_dc(block, 0, 0, 16, border.above, border.left(), bit_depth);
  for (int y = 0; y < block.height; ++y) {
    if (mode == IntraMode::vertical)
      std::copy_n(block.row(-1), block.width, block.row(y));
    else
      std::fill_n(block.row(y), block.width, Sample{block.at(-1, y)});
  }
}

template struct IntraKernels<uint8_t>;
template struct IntraKernels<uint16_t>;

}  // namespace bitexact::h264
