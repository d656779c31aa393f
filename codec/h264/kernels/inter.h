// The sample arithmetic of inter prediction (8.4.2.2, 8.4.2.3).
#pragma once

#include <algorithm>

#include "codec/bits/probe.h"
#include "codec/h264/kernels/kernels.h"

namespace bitexact::h264 {

inline constexpr std::array<int16_t, 6> kSixTaps{1, -5, 20, 20, -5, 1};

// An offset from a whole sample, in half samples.
struct HalfPlace {
  int x;
  int y;
};

// Table 8-12: each quarter sample is the mean of the two nearest whole or half samples.
inline std::array<HalfPlace, 2> nearest_halves(int xFrac, int yFrac) {
  if (xFrac % 2 == 1 && yFrac % 2 == 1) return {{{1, yFrac - 1}, {xFrac - 1, 1}}};
  return {{{xFrac / 2, yFrac / 2}, {(xFrac + 1) / 2, (yFrac + 1) / 2}}};
}

namespace plain {

using probe::clip_sample, probe::kH264;

// Sets each sample to value(x, y), or with `average` to the mean of that and itself.
template <class Sample, class Value>
void fill(const Plane<Sample> block, bool average, Value value) {
  for (int y = 0; y < block.height; ++y)
    for (int x = 0; x < block.width; ++x)
      block.at(x, y) = static_cast<Sample>(average ? (block.at(x, y) + value(x, y) + 1) >> 1 : value(x, y));
}

template <class T>
int six_taps(const T* at, ptrdiff_t step) {
  const auto tap = [](int i) {
    return probe::Table<kH264, "luma filter", "outer taps|middle taps|inner taps">::read(probe::kSigned,
                                                                                         kSixTaps[i], i);
  };
  return tap(0) * (at[-2 * step] + at[3 * step]) + tap(1) * (at[-step] + at[2 * step]) +
         tap(2) * (at[0] + at[step]);
}

// The samples G, b, h or j of Figure 8-4.
template <class Sample>
void samples_at(const Plane<Sample>& to, const Sample* origin, ptrdiff_t stride, HalfPlace place,
                bool average, int bit_depth) {
  const int most = (1 << bit_depth) - 1;
  const Plane<const Sample> from{origin + place.y / 2 * stride + place.x / 2, stride};
  if (place.x == 1 && place.y == 1) {
    int b1[21 * 16];
    fill(Plane<int>{b1, 16, to.width, to.height + 5}, false,
         [=](int x, int y) { return six_taps(&from.at(x, y - 2), 1); });
    fill(to, average, [&](int x, int y) {
      return clip_sample<kH264, "the centre sample j">((six_taps(&b1[16 * (y + 2) + x], 16) + 512) >> 10,
                                                       most);
    });
  } else if (place.x == 1 || place.y == 1) {
    fill(to, average, [=, step = place.x == 1 ? 1 : stride](int x, int y) {
      return clip_sample<kH264, "a half sample">((six_taps(&from.at(x, y), step) + 16) >> 5, most);
    });
  } else {
    fill(to, average, [=](int x, int y) -> int { return from.at(x, y); });
  }
}

template <class Sample>
void interpolate_luma(const Plane<Sample>& to, const Sample* from, ptrdiff_t stride, int xFrac, int yFrac,
                      bool average, int bit_depth) {
  const std::array<HalfPlace, 2> places = nearest_halves(xFrac, yFrac);
  if (xFrac % 2 == 0 && yFrac % 2 == 0) return samples_at(to, from, stride, places[0], average, bit_depth);
  Sample storage[16 * 16];
  const Plane<Sample> predicted{storage, 16, to.width, to.height};
  for (int i = 0; i < 2; ++i) samples_at(predicted, from, stride, places[i], i == 1, bit_depth);
  fill(to, average, [=](int x, int y) -> int { return predicted.at(x, y); });
}

template <class Sample>
void interpolate_chroma(const BothChroma<Sample>& to, const BothChroma<const Sample>& from, int width,
                        int height, int xFrac, int yFrac, bool average) {
  for (int iCbCr = 0; iCbCr < 2; ++iCbCr) {
    const Plane<const Sample> in{from.first[iCbCr], from.stride};
    fill(Plane<Sample>{to.first[iCbCr], to.stride, width, height}, average, [=](int x, int y) {
      return ((8 - xFrac) * (8 - yFrac) * in.at(x, y) + xFrac * (8 - yFrac) * in.at(x + 1, y) +
              (8 - xFrac) * yFrac * in.at(x, y + 1) + xFrac * yFrac * in.at(x + 1, y + 1) + 32) >>
             6;
    });
  }
}

template <class Sample>
void weight_one(const Plane<Sample>& block, const Weights& weights, int X, int bit_depth) {
  const int rounding = (1 << weights.logWD) >> 1;
  fill(block, false, [=](int x, int y) {
    return clip_sample<kH264, "a weighted sample of one list">(
        ((block.at(x, y) * weights.w[X] + rounding) >> weights.logWD) + weights.o[X], (1 << bit_depth) - 1);
  });
}

template <class Sample>
void weight_two(const Plane<Sample>& block, const Plane<const Sample>& second, const Weights& weights,
                int bit_depth) {
  const int offset = (weights.o[0] + weights.o[1] + 1) >> 1;
  fill(block, false, [=](int x, int y) {
    const int sum = block.at(x, y) * weights.w[0] + second.at(x, y) * weights.w[1] + (1 << weights.logWD);
    return clip_sample<kH264, "a weighted sample of two lists">((sum >> (weights.logWD + 1)) + offset,
                                                                (1 << bit_depth) - 1);
  });
}

}  // namespace plain
}  // namespace bitexact::h264
