// The sample arithmetic of intra prediction (8.4.4.2.3 to 8.4.4.2.6).
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"
#include "codec/hevc/syntax/ctu.h"

namespace bitexact::hevc {

// The neighbouring samples as one line, from the bottom left round the corner to the top right.
template <class Sample>
struct IntraEdge {
  // 0 is the corner; positive places lie above the block, negative ones on its left.
  Sample& operator[](int place) { return line[64 + place]; }
  Sample operator[](int place) const { return line[64 + place]; }
  int above(int x) const { return (*this)[1 + x]; }
  int left(int y) const { return (*this)[-1 - y]; }

  std::array<Sample, 129> line;
};

// 8.4.4.2.3: filterFlag
inline bool smooths_edge(int predModeIntra, int nTbS) {
  if (predModeIntra == INTRA_DC || nTbS == 4) return false;
  const int minDistVerHor =
      std::min(std::abs(predModeIntra - kIntraVertical), std::abs(predModeIntra - kIntraHorizontal));
  const int threshold = nTbS == 8 ? 7 : nTbS == 16 ? 1 : 0;  // Table 8-4
  return minDistVerHor > probe::Table<probe::kHevc, "intraHorVerDistThres", "8x8|16x16|32x32">::read(
                             probe::kUnsigned, threshold, nTbS / 16);
}

// 8.4.4.2.3
template <class Sample>
IntraEdge<Sample> smoothed(const IntraEdge<Sample>& p, int nTbS, bool may_be_strong, int bitDepth) {
  const int end = 2 * nTbS;
  const auto straight = [&](int side) {
    return std::abs(p[0] + p[side * end] - 2 * p[side * nTbS]) < 1 << (bitDepth - 5);
  };
  IntraEdge<Sample> pF;
  if (may_be_strong && nTbS == 32 && straight(1) && straight(-1)) {
    probe::Modes<probe::kHevc, "strong intra smoothing", "8 bits|deep">::reach(bitDepth > 8);
    for (int i = 0; i < end; ++i)
      for (const int side : {-1, 1})
        pF[side * i] = static_cast<Sample>(((64 - i) * p[0] + i * p[side * end] + 32) >> 6);
  } else {
    for (int i = 1 - end; i < end; ++i)
      pF[i] = static_cast<Sample>((p[i - 1] + 2 * p[i] + p[i + 1] + 2) >> 2);
  }
  pF[-end] = p[-end];
  pF[end] = p[end];
  return pF;
}

// 8.4.4.2.4
template <int N, class Sample>
void predict_planar(const IntraEdge<Sample>& p, const Plane<Sample> to) {
  for (int y = 0; y < N; ++y) {
    Sample* __restrict row = to.row(y);
    for (int x = 0; x < N; ++x)
      row[x] = static_cast<Sample>(((N - 1 - x) * p.left(y) + (x + 1) * p.above(N) +
                                    (N - 1 - y) * p.above(x) + (y + 1) * p.left(N) + N) >>
                                   (floor_log2(N) + 1));
  }
}

// 8.4.4.2.5
template <int N, class Sample>
void predict_dc(const IntraEdge<Sample>& p, bool filter_boundary, const Plane<Sample> to) {
  int sum = N;
  for (int i = 0; i < N; ++i) sum += p.above(i) + p.left(i);
  const int dcVal = sum >> (floor_log2(N) + 1);
  for (int y = 0; y < N; ++y) std::fill_n(to.row(y), N, dcVal);
  if (!filter_boundary) return;
  to.at(0, 0) = static_cast<Sample>((p.left(0) + 2 * dcVal + p.above(0) + 2) >> 2);
  for (int i = 1; i < N; ++i) {
    to.at(i, 0) = static_cast<Sample>((p.above(i) + 3 * dcVal + 2) >> 2);
    to.at(0, i) = static_cast<Sample>((p.left(i) + 3 * dcVal + 2) >> 2);
  }
}

// Tables 8-5 and 8-6, by a mode's distance from the horizontal or vertical one.
inline constexpr std::array<int, 9> kIntraPredAngle = {0, 2, 5, 9, 13, 17, 21, 26, 32};
inline constexpr std::array<int, 9> kInvAngle = {0, -4096, -1638, -910, -630, -482, -390, -315, -256};

// 8.4.4.2.6. A horizontal mode is the mirror image of a vertical one.
template <int N, class Sample>
void predict_angular(const IntraEdge<Sample>& p, int predModeIntra, bool filter_boundary, int bitDepth,
                     const Plane<Sample> to) {
  const bool vertical = predModeIntra >= 18;
  const int side = vertical ? 1 : -1;
  const int distance = vertical ? predModeIntra - kIntraVertical : kIntraHorizontal - predModeIntra;
  using probe::kHevc, probe::Table;
  const int intraPredAngle = Table<kHevc, "intraPredAngle", "predModeIntra 2..34">::read(
      {-32, 32}, sign(distance) * kIntraPredAngle[std::abs(distance)], predModeIntra);

  std::array<Sample, 3 * N + 2> storage{};
  Sample* const ref = storage.data() + N;
  for (int x = 0; x <= 2 * N; ++x) ref[x] = p[side * x];
  for (int x = -1; x > (N * intraPredAngle) >> 5; --x) {
    const int invAngle = Table<kHevc, "invAngle", "predModeIntra 11..25">::read(
        probe::kSigned, kInvAngle[-distance], predModeIntra);
    ref[x] = p[-side * ((x * invAngle + 128) >> 8)];
  }

  std::array<std::array<Sample, N>, N> rows;
  for (int y = 0; y < N; ++y) {
    const Sample* from = ref + (((y + 1) * intraPredAngle) >> 5) + 1;
    const int iFact = ((y + 1) * intraPredAngle) & 31;
    for (int x = 0; x < N; ++x)
      rows[y][x] = static_cast<Sample>(((32 - iFact) * from[x] + iFact * from[x + 1] + 16) >> 5);
  }
  if (distance == 0 && filter_boundary)
    for (int y = 0; y < N; ++y)
      rows[y][0] = static_cast<Sample>(probe::clip_sample<kHevc, "the filtered edge of an intra block">(
          p[side] + ((p[-side * (y + 1)] - p[0]) >> 1), (1 << bitDepth) - 1));

  for (int y = 0; y < N; ++y) {
    if (vertical)
      std::copy_n(rows[y].begin(), N, to.row(y));
    else
      for (int x = 0; x < N; ++x) to.at(x, y) = rows[x][y];
  }
}

}  // namespace bitexact::hevc
