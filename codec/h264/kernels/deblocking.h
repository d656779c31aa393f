// The sample arithmetic of the deblocking filter (8.7.2.2 to 8.7.2.4).
#pragma once

#include <cstdlib>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"
#include "codec/h264/kernels/kernels.h"

namespace bitexact::h264 {

// Table 8-16
inline constexpr uint8_t kAlpha[52] = {0,  0,  0,  0,   0,   0,   0,   0,   0,   0,   0,   0,   0,
                                       0,  0,  0,  4,   4,   5,   6,   7,   8,   9,   10,  12,  13,
                                       15, 17, 20, 22,  25,  28,  32,  36,  40,  45,  50,  56,  63,
                                       71, 80, 90, 101, 113, 127, 144, 162, 182, 203, 226, 255, 255};
inline constexpr uint8_t kBeta[52] = {0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0, 2,  2,
                                      2,  3,  3,  3,  3,  4,  4,  4,  6,  6,  7,  7,  8,  8,  9,  9, 10, 10,
                                      11, 11, 12, 12, 13, 13, 14, 14, 15, 15, 16, 16, 17, 17, 18, 18};
// Table 8-17, by bS - 1 and indexA.
inline constexpr uint8_t kTc0[3][52] = {
    {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1,  1,  1,
     1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 6, 6, 7, 8, 9, 10, 11, 13},
    {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,  1,  1,  1,  1,  1,
     1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 7, 8, 8, 10, 11, 12, 13, 15, 17},
    {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1,  1,  1,  1,  1,  1,  1,  1,  1,
     1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 6, 6, 7, 8, 9, 10, 11, 13, 14, 16, 18, 20, 23, 25}};

namespace plain {

using probe::kH264, probe::kUnsigned;

template <class Sample>
struct Edge {
  Sample* q0;        // of the first line
  ptrdiff_t across;  // from q0 to q1
  ptrdiff_t along;   // from one line to the next
  int lines;
};

struct Thresholds {
  int alpha;
  int beta;
  int tC0;
  int bit_depth;
};

// 8.7.2.3. `q` points at q0, and q1 is `step` after it.
template <bool chroma_style, class Sample>
[[gnu::always_inline]] inline void filter_weakly(Sample* q, ptrdiff_t step, const Thresholds& t) {
  const int p0 = q[-step], p1 = q[-2 * step], q0 = q[0], q1 = q[step];
  int tC = t.tC0 + 1;
  if (!chroma_style) {
    const int p2 = q[-3 * step], q2 = q[2 * step];
    const bool smooth_p = std::abs(p2 - p0) < t.beta;
    const bool smooth_q = std::abs(q2 - q0) < t.beta;
    const int mean = (p0 + q0 + 1) >> 1;
    if (smooth_p)
      q[-2 * step] = static_cast<Sample>(
          p1 + probe::clip<kH264, "deblocking's change of p1">(-t.tC0, t.tC0, (p2 + mean - 2 * p1) >> 1));
    if (smooth_q)
      q[step] = static_cast<Sample>(
          q1 + probe::clip<kH264, "deblocking's change of q1">(-t.tC0, t.tC0, (q2 + mean - 2 * q1) >> 1));
    tC = t.tC0 + smooth_p + smooth_q;
  }
  const int delta = probe::clip<kH264, "deblocking's delta">(-tC, tC, (4 * (q0 - p0) + (p1 - q1) + 4) >> 3);
  const int most = (1 << t.bit_depth) - 1;
  q[-step] = static_cast<Sample>(probe::clip_sample<kH264, "deblocked p0">(p0 + delta, most));
  q[0] = static_cast<Sample>(probe::clip_sample<kH264, "deblocked q0">(q0 - delta, most));
}

// 8.7.2.4, written for the side of p. The other side is its mirror image.
template <bool chroma_style, class Sample>
[[gnu::always_inline]] inline void filter_side_strongly(Sample* p, ptrdiff_t step, int q0, int q1,
                                                        const Thresholds& t) {
  const int p0 = p[0], p1 = p[step];
  if (chroma_style || std::abs(p[2 * step] - p0) >= t.beta || std::abs(p0 - q0) >= (t.alpha >> 2) + 2) {
    p[0] = static_cast<Sample>((2 * p1 + p0 + q1 + 2) >> 2);
    return;
  }
  probe::Modes<kH264, "deblocking of three samples on a side", "8 bits|deep">::reach(t.bit_depth > 8);
  const int p2 = p[2 * step], p3 = p[3 * step];
  p[0] = static_cast<Sample>((p2 + 2 * p1 + 2 * p0 + 2 * q0 + q1 + 4) >> 3);
  p[step] = static_cast<Sample>((p2 + p1 + p0 + q0 + 2) >> 2);
  p[2 * step] = static_cast<Sample>((2 * p3 + 3 * p2 + p1 + p0 + q0 + 4) >> 3);
}

template <bool chroma_style, class Sample>
void filter_edge(const Edge<Sample> edge, const Strengths bS, FilterIndices indices, int bit_depth) {
  const int indexA = indices.indexA;
  const int alpha = probe::Table<kH264, "alpha", "indexA 0..51">::read(kUnsigned, kAlpha[indexA], indexA);
  const int beta =
      probe::Table<kH264, "beta", "indexB 0..51">::read(kUnsigned, kBeta[indices.indexB], indices.indexB);
  if (alpha == 0 || beta == 0) return;
  Thresholds t{alpha << (bit_depth - 8), beta << (bit_depth - 8), 0, bit_depth};
  const ptrdiff_t step = edge.across;
  const int lines = edge.lines / 4;
  for (int quarter = 0; quarter < 4; ++quarter) {
    if (bS[quarter] == 0) continue;
    const bool strong = bS[quarter] == 4;
    if (!strong)
      t.tC0 = probe::Table<kH264, "tC0", "bS 1..3", "indexA 16..51">::read(
                  kUnsigned, kTc0[bS[quarter] - 1][indexA], bS[quarter], indexA)
              << (t.bit_depth - 8);
    for (int line = quarter * lines; line < (quarter + 1) * lines; ++line) {
      Sample* q = edge.q0 + line * edge.along;
      const int p0 = q[-step], p1 = q[-2 * step], q0 = q[0], q1 = q[step];
      if (std::abs(p0 - q0) >= t.alpha || std::abs(p1 - p0) >= t.beta || std::abs(q1 - q0) >= t.beta)
        continue;
      probe::Modes<kH264, "deblocking", "luma style|chroma style", "8 bits|deep",
                   "horizontal edge|vertical edge", "bS 1..4">::reach(chroma_style, t.bit_depth > 8,
                                                                      step == 1, bS[quarter]);
      if (strong) {
        filter_side_strongly<chroma_style>(q - step, -step, q0, q1, t);
        filter_side_strongly<chroma_style>(q, step, p0, p1, t);
      } else {
        filter_weakly<chroma_style>(q, step, t);
      }
    }
  }
}

template <bool Vertical, class Sample>
void filter_luma(Sample* q0, ptrdiff_t stride, Strengths bS, FilterIndices indices, int bit_depth) {
  filter_edge<false>(Edge<Sample>{q0, Vertical ? 1 : stride, Vertical ? stride : 1, 16}, bS, indices,
                     bit_depth);
}

template <bool Vertical, class Sample>
void filter_chroma(const BothChroma<Sample>& q0, Strengths bS, std::array<FilterIndices, 2> indices,
                   int bit_depth) {
  for (int iCbCr = 0; iCbCr < 2; ++iCbCr)
    filter_edge<true>(Edge<Sample>{q0.first[iCbCr], Vertical ? 1 : q0.stride, Vertical ? q0.stride : 1, 8},
                      bS, indices[iCbCr], bit_depth);
}

}  // namespace plain
}  // namespace bitexact::h264
