#include "codec/h264/decode/inter_kernels.h"

#include <algorithm>
#include <type_traits>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"

namespace bitexact::h264 {
namespace {

// Calls `function` with the width as a constant, so that the compiler can unroll and vectorise its rows.
template <class Function>
void with_width(int width, Function function) {
  switch (width) {
    case 16: return function(std::integral_constant<int, 16>{});
    case 8: return function(std::integral_constant<int, 8>{});
    case 4: return function(std::integral_constant<int, 4>{});
    default: return function(std::integral_constant<int, 2>{});
  }
}

// Sets each sample to value(x, y). A row is stored only once it is complete, so no load waits for a store.
template <class Sample, class Value>
void fill(const Plane<Sample> block, Value value) {
  with_width(block.width, [=]<class Width>(Width) {
    for (int y = 0; y < block.height; ++y) {
      Sample row[Width::value];
      for (int x = 0; x < Width::value; ++x) row[x] = static_cast<Sample>(value(x, y));
      std::copy_n(row, Width::value, block.row(y));
    }
  });
}

// Wide enough for the 6-tap filter's sums.
template <class Sample>
using Sum = std::conditional_t<sizeof(Sample) == 1, int16_t, int32_t>;

using probe::clip_sample, probe::kH264;

template <class T>
int six_taps(const T* at, ptrdiff_t step) {
  const auto tap = [](int entry, int i) {
    return probe::Table<kH264, "luma filter", "outer taps|middle taps|inner taps">::read(probe::kSigned,
                                                                                         entry, i);
  };
  return tap(1, 0) * (at[-2 * step] + at[3 * step]) + tap(-5, 1) * (at[-step] + at[2 * step]) +
         tap(20, 2) * (at[0] + at[step]);
}

// The samples b (`step` is 1) or h (`step` is the stride) of Figure 8-4.
template <class Sample>
void half_samples(const Plane<Sample>& to, const Plane<const Sample> from, ptrdiff_t step, Sum<Sample> most) {
  fill(to, [=](int x, int y) {
    const auto sum = static_cast<Sum<Sample>>(six_taps(&from.at(x, y), step) + 16);
    return clip_sample<kH264, "a half sample", Sum<Sample>>(sum >> 5, most);
  });
}

// The samples j.
template <class Sample>
void centre_samples(const Plane<Sample>& to, const Plane<const Sample> from, Sum<Sample> most) {
  Sum<Sample> b1[21 * 16];
  fill(Plane<Sum<Sample>>{b1, 16, to.width, to.height + 5},
       [=](int x, int y) { return six_taps(&from.at(x, y - 2), 1); });
  const Sum<Sample>* first = &b1[2 * 16];
  fill(to, [=](int x, int y) {
    return clip_sample<kH264, "the centre sample j">(
        static_cast<Sum<Sample>>((six_taps(&first[16 * y + x], 16) + 512) >> 10), most);
  });
}

// The samples at an offset of (x, y) half samples.
template <class Sample>
void samples_at(const Plane<Sample>& to, Plane<const Sample> from, int x, int y, int bit_depth) {
  const auto most = static_cast<Sum<Sample>>((1 << bit_depth) - 1);
  from.data = &from.at(x / 2, y / 2);
  if (x == 1 && y == 1) return centre_samples(to, from, most);
  if (x == 1 || y == 1) return half_samples(to, from, x == 1 ? 1 : from.stride, most);
  fill(to, [=](int i, int j) { return from.at(i, j); });
}

}  // namespace

// Table 8-12: each quarter sample is the mean of the two nearest whole or half samples.
template <class Sample>
void InterKernels<Sample>::interpolate_luma(const Target& to, const Source& from, int xFrac, int yFrac,
                                            int bit_depth) {
  const bool diagonal = xFrac % 2 == 1 && yFrac % 2 == 1;
  samples_at(to, from, diagonal ? 1 : xFrac / 2, diagonal ? yFrac - 1 : yFrac / 2, bit_depth);
  if (xFrac % 2 == 0 && yFrac % 2 == 0) return;
  Sample storage[16 * 16];
  const Target second{storage, 16, to.width, to.height};
  samples_at(second, from, diagonal ? xFrac - 1 : (xFrac + 1) / 2, diagonal ? 1 : (yFrac + 1) / 2, bit_depth);
  average(to, second);
}

template <class Sample>
void InterKernels<Sample>::interpolate_chroma(const Target& to, const Source& from, int xFrac, int yFrac) {
  if (xFrac == 0 && yFrac == 0) return samples_at(to, from, 0, 0, 8);
  const auto a = static_cast<Sum<Sample>>((8 - xFrac) * (8 - yFrac));
  const auto b = static_cast<Sum<Sample>>(xFrac * (8 - yFrac));
  const auto c = static_cast<Sum<Sample>>((8 - xFrac) * yFrac);
  const auto d = static_cast<Sum<Sample>>(xFrac * yFrac);
  fill(to, [=](int x, int y) {
    return static_cast<Sum<Sample>>(a * from.at(x, y) + b * from.at(x + 1, y) + c * from.at(x, y + 1) +
                                    d * from.at(x + 1, y + 1) + 32) >>
           6;
  });
}

template <class Sample>
void InterKernels<Sample>::average(const Target& block, const Source& second) {
  fill(block, [=](int x, int y) { return (block.at(x, y) + second.at(x, y) + 1) >> 1; });
}

template <class Sample>
void InterKernels<Sample>::weight(const Target& block, int logWD, int w, int o, int bit_depth) {
  const int rounding = (1 << logWD) >> 1;
  const int most = (1 << bit_depth) - 1;
  fill(block, [=](int x, int y) {
    return clip_sample<kH264, "a weighted sample of one list">(((block.at(x, y) * w + rounding) >> logWD) + o,
                                                               most);
  });
}

template <class Sample>
void InterKernels<Sample>::weight_two(const Target& block, const Source& second, int logWD, int w0, int w1,
                                      int o, int bit_depth) {
  const int most = (1 << bit_depth) - 1;
  fill(block, [=](int x, int y) {
    return clip_sample<kH264, "a weighted sample of two lists">(
        ((block.at(x, y) * w0 + second.at(x, y) * w1 + (1 << logWD)) >> (logWD + 1)) + o, most);
  });
}

template struct InterKernels<uint8_t>;
template struct InterKernels<uint16_t>;

}  // namespace bitexact::h264
