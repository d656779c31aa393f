#include "codec/encode/distortion.h"

#include <cstdlib>
#include <cstring>

#include "codec/picture/reference_window.h"

namespace bitexact {
namespace {

// Calls `function` with the two blocks, and with their width: a constant if it is a common one.
template <class Sample, class Function>
auto with_width(const Plane<const Sample>& a, const Plane<const Sample>& b, Function function) {
  switch (a.width) {
    case 4: return function(a, b, std::integral_constant<int, 4>{});
    case 8: return function(a, b, std::integral_constant<int, 8>{});
    case 16: return function(a, b, std::integral_constant<int, 16>{});
    default: return function(a, b, a.width);
  }
}

template <class Function>
auto with_blocks(const Picture& a, const Picture& b, int cIdx, const Rect& block, Function function) {
  return with_sample_type(a.format(), [&]<class Sample>(Sample) {
    return with_width(a.plane<Sample>(cIdx).window(block), b.plane<Sample>(cIdx).window(block), function);
  });
}

// The compilers' portable vectors: they do not find the transform's shuffles by themselves.
using Lanes [[gnu::vector_size(16)]] = int16_t;
using Bytes8 [[gnu::vector_size(8)]] = uint8_t;

// Eight samples from (x, y) on: of one row, or of two in a 4x4 block.
template <int N, class Sample>
Lanes load(const Plane<const Sample>& plane, int x, int y) {
  std::conditional_t<sizeof(Sample) == 1, Bytes8, Lanes> samples;
  for (int row = 0; row < 8 / N; ++row)
    std::memcpy(reinterpret_cast<Sample*>(&samples) + N * row, &plane.at(x, y + row), N * sizeof(Sample));
  return __builtin_convertvector(samples, Lanes);
}

// Each round adds and subtracts the two halves of the block, and interleaves the results. The last round
// might overflow, so it uses |p + q| + |p - q| = 2 max(|p|, |q|).
template <int N, class Sample>
int hadamard(const Plane<const Sample>& a, const Plane<const Sample>& b, int x, int y) {
  constexpr int kHalf = N * N / 16;
  Lanes values[2 * kHalf];
  for (int i = 0; i < 2 * kHalf; ++i) values[i] = load<N>(a, x, y + i * 8 / N) - load<N>(b, x, y + i * 8 / N);
  for (int round = 1; round < floor_log2(N * N); ++round) {
    Lanes next[2 * kHalf];
    for (int i = 0; i < kHalf; ++i) {
      const Lanes sum = values[i] + values[i + kHalf];
      const Lanes difference = values[i] - values[i + kHalf];
      next[2 * i] = __builtin_shufflevector(sum, difference, 0, 8, 1, 9, 2, 10, 3, 11);
      next[2 * i + 1] = __builtin_shufflevector(sum, difference, 4, 12, 5, 13, 6, 14, 7, 15);
    }
    for (int i = 0; i < 2 * kHalf; ++i) values[i] = next[i];
  }
  const auto larger = [](Lanes p, Lanes q) { return p > q ? p : q; };
  std::array<int16_t, 8 * kHalf> halves;
  for (int i = 0; i < kHalf; ++i) {
    const Lanes half = larger(larger(values[i], -values[i]), larger(values[i + kHalf], -values[i + kHalf]));
    std::memcpy(&halves[8 * i], &half, sizeof half);
  }
  int total = 0;
  for (const int half : halves) total += half;
  return total / (N / 4);
}

template <int N, class Sample>
int hadamard_tiles(const Plane<const Sample>& a, const Plane<const Sample>& b) {
  int total = 0;
  for (int y = 0; y < a.height; y += N)
    for (int x = 0; x < a.width; x += N) total += hadamard<N>(a, b, x, y);
  return total;
}

}  // namespace

int64_t squared_error(const Picture& a, const Picture& b, int cIdx, const Rect& block) {
  return with_blocks(a, b, cIdx, block, [](const auto& p, const auto& q, auto width) {
    constexpr int kRun = 2048;  // so many squares fit in an int
    int64_t total = 0;
    for (int y = 0; y < p.height; ++y) {
      for (int start = 0; start < width; start += kRun) {
        int run = 0;
        for (int x = start; x < std::min<int>(width, start + kRun); ++x) {
          const auto difference = static_cast<int16_t>(p.at(x, y) - q.at(x, y));
          run += difference * difference;
        }
        total += run;
      }
    }
    return total;
  });
}

int absolute_error(const Picture& a, const Picture& b, int cIdx, const Rect& block, int dx, int dy) {
  return with_sample_type(a.format(), [&]<class Sample>(Sample) {
    std::array<Sample, 64 * 64> scratch;
    const Rect displaced{block.x + dx, block.y + dy, block.width, block.height};
    return with_width(a.plane<Sample>(cIdx).window(block),
                      reference_window(b.plane<Sample>(cIdx), displaced, scratch.data()),
                      [](const auto& p, const auto& q, auto width) {
                        const int count = width;
                        int total = 0;
                        for (int y = 0; y < p.height; ++y) {
#pragma GCC unroll 1  // an unrolled loop is no longer seen as a sum of absolute differences
                          for (int x = 0; x < count; ++x) total += std::abs(p.at(x, y) - q.at(x, y));
                        }
                        return total;
                      });
  });
}

int transformed_error(const Picture& a, const Picture& b, int cIdx, const Rect& block) {
  return with_sample_type(a.format(), [&]<class Sample>(Sample) {
    const Plane<const Sample> p = a.plane<Sample>(cIdx).window(block);
    const Plane<const Sample> q = b.plane<Sample>(cIdx).window(block);
    return (block.width | block.height) % 8 == 0 ? hadamard_tiles<8>(p, q) : hadamard_tiles<4>(p, q);
  });
}

void subtract(const Picture& a, const Picture& b, int cIdx, const Rect& block, int16_t* difference) {
  with_blocks(a, b, cIdx, block, [&](const auto p, const auto q, auto width) {
    int16_t* __restrict to = difference;
    for (int y = 0; y < p.height; ++y)
      for (int x = 0; x < width; ++x) *to++ = static_cast<int16_t>(p.at(x, y) - q.at(x, y));
  });
}

}  // namespace bitexact
