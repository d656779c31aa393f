// The sample arithmetic of the deblocking filter(8.7.2.5).
#pragma once

#include <cstddef>
#include <cstdlib>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"
#include "codec/hevc/kernels/kernels.h"

namespace bitexact::hevc::plain {

template <class Sample>
struct EdgeSegment {
  // Sample i from the edge, on line k.
  Sample& p(int i, int k) const { return q0[k * along - (i + 1) * across]; }
  Sample& q(int i, int k) const { return q0[k * along + i * across]; }

  Sample* q0;
  ptrdiff_t across;
  ptrdiff_t along;
  bool filter_p;
  bool filter_q;
  int bitDepth;
};

// 8.7.2.5.7 with dE 2, for one side. `a` leads away from the edge on that side; b0 and b1 lie on the other.
template <class Sample>
void strong_side(Sample* a, ptrdiff_t step, int b0, int b1, int tC) {
  const int a0 = a[0];
  const int a1 = a[step];
  const int a2 = a[2 * step];
  const int a3 = a[3 * step];
  const auto near = [&](int old, int value) {
    return static_cast<Sample>(
        probe::clip<probe::kHevc, "a strongly deblocked sample">(old - 2 * tC, old + 2 * tC, value));
  };
  a[0] = near(a0, (a2 + 2 * a1 + 2 * a0 + 2 * b0 + b1 + 4) >> 3);
  a[step] = near(a1, (a2 + a1 + a0 + b0 + 2) >> 2);
  a[2 * step] = near(a2, (2 * a3 + 3 * a2 + a1 + a0 + b0 + 4) >> 3);
}

// 8.7.2.5.7 with dE 1, for one side
template <class Sample>
void weak_side(Sample* a, ptrdiff_t step, int delta, bool second, int tC, int bitDepth) {
  const int a0 = a[0];
  const int a1 = a[step];
  const int most = (1 << bitDepth) - 1;
  if (second) {
    const int change = probe::clip<probe::kHevc, "deblocking's change of p1 or q1">(
        -(tC >> 1), tC >> 1, (((a[2 * step] + a0 + 1) >> 1) - a1 + delta) >> 1);
    a[step] = static_cast<Sample>(probe::clip_sample<probe::kHevc, "deblocked p1 or q1">(a1 + change, most));
  }
  a[0] = static_cast<Sample>(probe::clip_sample<probe::kHevc, "deblocked p0 or q0">(a0 + delta, most));
}

// 8.7.2.5.3, 8.7.2.5.4 and 8.7.2.5.6
template <class Sample>
void filter_luma_segment(const EdgeSegment<Sample> e, int beta, int tC) {
  const auto dp = [&](int k) { return std::abs(e.p(2, k) - 2 * e.p(1, k) + e.p(0, k)); };
  const auto dq = [&](int k) { return std::abs(e.q(2, k) - 2 * e.q(1, k) + e.q(0, k)); };
  const int dp0 = dp(0);
  const int dp3 = dp(3);
  const int dq0 = dq(0);
  const int dq3 = dq(3);
  if (dp0 + dq0 + dp3 + dq3 >= beta) return;
  const auto dSam = [&](int k, int dpq) {
    return 2 * dpq < beta >> 2 &&
           std::abs(e.p(3, k) - e.p(0, k)) + std::abs(e.q(0, k) - e.q(3, k)) < beta >> 3 &&
           std::abs(e.p(0, k) - e.q(0, k)) < (5 * tC + 1) >> 1;
  };
  const bool strong = dSam(0, dp0 + dq0) && dSam(3, dp3 + dq3);
  const int side_threshold = (beta + (beta >> 1)) >> 3;
  probe::Modes<probe::kHevc, "luma deblocking", "8 bits|deep", "horizontal edge|vertical edge", "weak|strong",
               "of no side|of side P|of side Q|of both sides">::reach_if(tC > 0, e.bitDepth > 8,
                                                                         e.across == 1, strong,
                                                                         e.filter_p + 2 * e.filter_q);
  for (int k = 0; k < 4; ++k) {
    const int p0 = e.p(0, k);
    const int p1 = e.p(1, k);
    const int q0 = e.q(0, k);
    const int q1 = e.q(1, k);
    if (strong) {
      if (e.filter_p) strong_side(&e.p(0, k), -e.across, q0, q1, tC);
      if (e.filter_q) strong_side(&e.q(0, k), e.across, p0, p1, tC);
    } else if (const int step = (9 * (q0 - p0) - 3 * (q1 - p1) + 8) >> 4; std::abs(step) < tC * 10) {
      const int delta = probe::clip<probe::kHevc, "luma deblocking's delta">(-tC, tC, step);
      if (e.filter_p) weak_side(&e.p(0, k), -e.across, delta, dp0 + dp3 < side_threshold, tC, e.bitDepth);
      if (e.filter_q) weak_side(&e.q(0, k), e.across, -delta, dq0 + dq3 < side_threshold, tC, e.bitDepth);
    }
  }
}

// 8.7.2.5.5 and 8.7.2.5.8
template <class Sample>
void filter_chroma_segment(const EdgeSegment<Sample> e, int tC) {
  probe::Modes<probe::kHevc, "chroma deblocking", "8 bits|deep", "horizontal edge|vertical edge",
               "of no side|of side P|of side Q|of both sides">::reach_if(tC > 0, e.bitDepth > 8,
                                                                         e.across == 1,
                                                                         e.filter_p + 2 * e.filter_q);
  const auto clipped = [&](int value) {
    return static_cast<Sample>(
        probe::clip_sample<probe::kHevc, "deblocked chroma">(value, (1 << e.bitDepth) - 1));
  };
  for (int k = 0; k < 4; ++k) {
    const int p0 = e.p(0, k);
    const int q0 = e.q(0, k);
    const int delta = probe::clip<probe::kHevc, "chroma deblocking's delta">(
        -tC, tC, (4 * (q0 - p0) + e.p(1, k) - e.q(1, k) + 4) >> 3);
    if (e.filter_p) e.p(0, k) = clipped(p0 + delta);
    if (e.filter_q) e.q(0, k) = clipped(q0 - delta);
  }
}

template <bool Vertical, class Sample>
EdgeSegment<Sample> segment_of(const EdgeStretch<Sample>& stretch, int index, ptrdiff_t stride,
                               int bitDepth) {
  const ptrdiff_t along = Vertical ? stride : 1;
  return {stretch.q0 + 4 * index * along,
          Vertical ? 1 : stride,
          along,
          stretch.filter_p,
          stretch.filter_q,
          bitDepth};
}

template <bool Vertical, class Sample>
void filter_luma(std::span<const EdgeStretch<Sample>> stretches, ptrdiff_t stride, int bitDepth) {
  for (const EdgeStretch<Sample>& stretch : stretches)
    for (int i = 0; i < 2; ++i)
      filter_luma_segment(segment_of<Vertical>(stretch, i, stride, bitDepth), stretch.beta, stretch.tC[i]);
}

template <bool Vertical, class Sample>
void filter_chroma(std::span<const EdgeStretch<Sample>> stretches, ptrdiff_t stride, int bitDepth) {
  for (const EdgeStretch<Sample>& stretch : stretches)
    filter_chroma_segment(segment_of<Vertical>(stretch, 0, stride, bitDepth), stretch.tC[0]);
}

}  // namespace bitexact::hevc::plain
