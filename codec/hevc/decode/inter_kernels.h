// The sample arithmetic of inter prediction (8.5.3.3.3 and 8.5.3.3.4).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <type_traits>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"
#include "codec/picture/picture.h"

namespace bitexact::hevc {

inline constexpr int kMaxBlock = 64;

// predSamplesLX, kMaxBlock to a row, less kPredictionBias. Without the bias, 8-bit samples that go through
// both filters would need 17 bits.
inline constexpr int kPredictionBias = 8192;
template <class Sample>
using Predicted = std::conditional_t<sizeof(Sample) == 1, int16_t, int32_t>;

template <size_t Taps>
using Filter = std::array<int16_t, Taps>;

inline constexpr std::array<Filter<8>, 4> kLumaFilters = {
    {{}, {-1, 4, -10, 58, 17, -5, 1, 0}, {-1, 4, -11, 40, 40, -11, 4, -1}, {0, 1, -5, 17, 58, -10, 4, -1}}};
inline constexpr std::array<Filter<4>, 8> kChromaFilters = {{{},
                                                             {-2, 58, 10, -2},
                                                             {-4, 54, 16, -2},
                                                             {-6, 46, 28, -4},
                                                             {-4, 36, 36, -4},
                                                             {-4, 28, 46, -6},
                                                             {-2, 16, 54, -4},
                                                             {-2, 10, 58, -2}}};

inline Filter<8> luma_filter(int fraction) {
  Filter<8> filter;
  std::copy_n(probe::Table<probe::kHevc, "luma filter", "fraction 1..3", "tap 0..7">::read_row(
                  kLumaFilters[fraction].data(), 8, fraction),
              8, filter.begin());
  return filter;
}

inline Filter<4> chroma_filter(int fraction) {
  Filter<4> filter;
  std::copy_n(probe::Table<probe::kHevc, "chroma filter", "fraction 1..7", "tap 0..3">::read_row(
                  kChromaFilters[fraction].data(), 4, fraction),
              4, filter.begin());
  return filter;
}

// How many bits a predicted sample has beyond the bit depth.
constexpr int prediction_shift(int bitDepth) { return std::max(2, 14 - bitDepth); }

// `from` starts at the first tap, and `step` leads from one tap to the next.
template <class In, class Out, size_t Taps>
void filter_block(const Plane<const In>& from, ptrdiff_t step, const Filter<Taps> filter, int shift, int bias,
                  Out* __restrict to) {
  using Sum = std::conditional_t<sizeof(In) == 1, int16_t, int32_t>;
  for (int y = 0; y < from.height; ++y, to += kMaxBlock) {
    const In* row = from.row(y);
    for (int x = 0; x < from.width; ++x) {
      Sum sum = 0;
      for (size_t i = 0; i < Taps; ++i)
        sum = static_cast<Sum>(sum + filter[i] * row[x + static_cast<ptrdiff_t>(i) * step]);
      to[x] = static_cast<Out>((sizeof(In) == 1 ? sum : sum >> shift) - bias);
    }
  }
}

// `from` is the block at its full-sample location; the filters read around it. A null filter means no
// fraction.
template <class Sample, size_t Taps>
void interpolate(const Plane<const Sample>& from, const Filter<Taps>* horizontal,
                 const Filter<Taps>* vertical, int bitDepth, Predicted<Sample>* __restrict to) {
  constexpr int kBefore = Taps / 2 - 1;
  const int shift1 = std::min(4, bitDepth - 8);
  const int width = from.width;
  const int height = from.height;
  if (horizontal != nullptr && vertical != nullptr) {
    alignas(64) std::array<Predicted<Sample>, kMaxBlock*(kMaxBlock + Taps)> rows;
    filter_block(from.window({-kBefore, -kBefore, width, height + int{Taps} - 1}), 1, *horizontal, shift1, 0,
                 rows.data());
    filter_block(Plane<const Predicted<Sample>>{rows.data(), kMaxBlock, width, height}, kMaxBlock, *vertical,
                 6, kPredictionBias, to);
  } else if (horizontal != nullptr) {
    filter_block(from.window({-kBefore, 0, width, height}), 1, *horizontal, shift1, kPredictionBias, to);
  } else if (vertical != nullptr) {
    filter_block(from.window({0, -kBefore, width, height}), from.stride, *vertical, shift1, kPredictionBias,
                 to);
  } else {
    const int shift3 = prediction_shift(bitDepth);
    for (int y = 0; y < height; ++y, to += kMaxBlock)
      for (int x = 0; x < width; ++x)
        to[x] = static_cast<Predicted<Sample>>((from.at(x, y) << shift3) - kPredictionBias);
  }
}

// Every case of 8.5.3.3.4 is (w0 * first + w1 * second + offset) >> shift, clipped.
struct Weighting {
  int w0 = 1;
  int w1 = 0;
  int offset = 0;
  int shift = 0;
};

template <class Sample>
void weigh(const Predicted<Sample>* __restrict first, const Predicted<Sample>* __restrict second,
           const Weighting& w, int bitDepth, const Plane<Sample> to) {
  const auto w0 = static_cast<int16_t>(w.w0);
  const auto w1 = static_cast<int16_t>(w.w1);
  const int offset = w.offset + (w0 + w1) * kPredictionBias;
  const int shift = w.shift;
  const int most = (1 << bitDepth) - 1;
  for (int y = 0; y < to.height; ++y, first += kMaxBlock, second += kMaxBlock) {
    Sample* __restrict row = to.row(y);
    for (int x = 0; x < to.width; ++x)
      row[x] = static_cast<Sample>(probe::clip_sample<probe::kHevc, "an inter-predicted sample">(
          (w0 * first[x] + w1 * second[x] + offset) >> shift, most));
  }
}

}  // namespace bitexact::hevc
