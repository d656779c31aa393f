// The sample arithmetic of inter prediction (8.5.3.3.3 and 8.5.3.3.4).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <type_traits>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"
#include "codec/hevc/kernels/kernels.h"

namespace bitexact::hevc {

// predSamplesLX is held less this bias. Without it, 8-bit samples that go through both filters would need 17
// bits.
inline constexpr int kPredictionBias = 8192;

template <size_t Taps>
using Filter = std::array<int16_t, Taps>;

// By fraction: those of luma have 8 taps, and those of chroma 4.
template <size_t Taps>
inline constexpr std::array<Filter<Taps>, 32 / Taps> kFilters{};
template <>
inline constexpr std::array<Filter<8>, 4> kFilters<8> = {
    {{}, {-1, 4, -10, 58, 17, -5, 1, 0}, {-1, 4, -11, 40, 40, -11, 4, -1}, {0, 1, -5, 17, 58, -10, 4, -1}}};
template <>
inline constexpr std::array<Filter<4>, 8> kFilters<4> = {{{},
                                                          {-2, 58, 10, -2},
                                                          {-4, 54, 16, -2},
                                                          {-6, 46, 28, -4},
                                                          {-4, 36, 36, -4},
                                                          {-4, 28, 46, -6},
                                                          {-2, 16, 54, -4},
                                                          {-2, 10, 58, -2}}};

// How many bits a predicted sample has beyond the bit depth.
constexpr int prediction_shift(int bitDepth) { return std::max(2, 14 - bitDepth); }

namespace plain {

// kMaxBlock to a row.
template <class Sample>
using Predicted = std::conditional_t<sizeof(Sample) == 1, int16_t, int32_t>;

template <size_t Taps>
Filter<Taps> filter_of(int fraction) {
  using Probe =
      std::conditional_t<Taps == 8, probe::Table<probe::kHevc, "luma filter", "fraction 1..3", "tap 0..7">,
                         probe::Table<probe::kHevc, "chroma filter", "fraction 1..7", "tap 0..3">>;
  Filter<Taps> filter;
  std::copy_n(Probe::read_row(kFilters<Taps>[fraction].data(), Taps, fraction), Taps, filter.begin());
  return filter;
}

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

// 8.5.3.3.3
template <size_t Taps, class Sample>
void interpolate(const Reference<Sample>& reference, int width, int height, int bitDepth,
                 Predicted<Sample>* __restrict to) {
  constexpr int kBefore = Taps / 2 - 1;
  const int shift1 = std::min(4, bitDepth - 8);
  const Plane<const Sample> from{reference.samples, reference.stride, width, height};
  const int xFrac = reference.xFrac;
  const int yFrac = reference.yFrac;
  if (xFrac != 0 && yFrac != 0) {
    alignas(64) std::array<Predicted<Sample>, kMaxBlock*(kMaxBlock + Taps)> rows;
    filter_block(from.window({-kBefore, -kBefore, width, height + int{Taps} - 1}), 1, filter_of<Taps>(xFrac),
                 shift1, 0, rows.data());
    filter_block(Plane<const Predicted<Sample>>{rows.data(), kMaxBlock, width, height}, kMaxBlock,
                 filter_of<Taps>(yFrac), 6, kPredictionBias, to);
  } else if (xFrac != 0) {
    filter_block(from.window({-kBefore, 0, width, height}), 1, filter_of<Taps>(xFrac), shift1,
                 kPredictionBias, to);
  } else if (yFrac != 0) {
    filter_block(from.window({0, -kBefore, width, height}), from.stride, filter_of<Taps>(yFrac), shift1,
                 kPredictionBias, to);
  } else {
    const int shift3 = prediction_shift(bitDepth);
    for (int y = 0; y < height; ++y, to += kMaxBlock)
      for (int x = 0; x < width; ++x)
        to[x] = static_cast<Predicted<Sample>>((from.at(x, y) << shift3) - kPredictionBias);
  }
}

// 8.5.3.3.4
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

template <size_t Taps, class Sample>
void predict_inter(const Plane<Sample>& to, std::span<const Reference<Sample>> from, const Weighting* weights,
                   int bitDepth) {
  const int count = static_cast<int>(from.size());
  alignas(64) std::array<std::array<Predicted<Sample>, kMaxBlock * kMaxBlock>, 2> predicted;
  for (int i = 0; i < count; ++i)
    interpolate<Taps>(from[i], to.width, to.height, bitDepth, predicted[i].data());
  const int shift = prediction_shift(bitDepth) + count - 1;  // 8.5.3.3.4.2
  weigh(predicted[0].data(), predicted[count - 1].data(),
        weights != nullptr ? *weights : Weighting{1, count - 1, 1 << (shift - 1), shift}, bitDepth, to);
}

}  // namespace plain
}  // namespace bitexact::hevc
