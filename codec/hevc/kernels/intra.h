// The sample arithmetic of intra prediction (8.4.4.2).
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"
#include "codec/hevc/kernels/block_size.h"
#include "codec/hevc/kernels/kernels.h"
#include "codec/hevc/syntax/ctu.h"

namespace bitexact::hevc {

// Tables 8-5 and 8-6, by a mode's distance from the horizontal or vertical one.
inline constexpr std::array<int, 9> kIntraPredAngle = {0, 2, 5, 9, 13, 17, 21, 26, 32};
inline constexpr std::array<int, 9> kInvAngle = {0, -4096, -1638, -910, -630, -482, -390, -315, -256};

// The array ref of 8.4.4.2.6. A horizontal mode is the mirror image of a vertical one.
template <int N, class Sample>
class AngularReferences {
 public:
  [[gnu::always_inline]] AngularReferences(const IntraEdge<Sample>& p, int predModeIntra)
      : vertical(predModeIntra >= 18) {
    const int side = vertical ? 1 : -1;
    const int distance = vertical ? predModeIntra - kIntraVertical : kIntraHorizontal - predModeIntra;
    using probe::kHevc, probe::Table;
    intraPredAngle_ = Table<kHevc, "intraPredAngle", "predModeIntra 2..34">::read(
        {-32, 32}, sign(distance) * kIntraPredAngle[std::abs(distance)], predModeIntra);
    Sample* const ref = &storage_[N];
    if (vertical)
      std::copy_n(&p[0], 2 * N + 1, ref);
    else
      std::reverse_copy(&p[-2 * N], &p[1], ref);
    ref[2 * N + 1] = 0;  // it is read, with a weight of 0
    for (int x = -1; x > (N * intraPredAngle_) >> 5; --x) {
      const int invAngle = Table<kHevc, "invAngle", "predModeIntra 11..25">::read(
          probe::kSigned, kInvAngle[-distance], predModeIntra);
      ref[x] = p[-side * ((x * invAngle + 128) >> 8)];
    }
  }

  // Sample x of a row lies between entries x and x + 1 of this, iFact 32nds from the first.
  const Sample* row(int y) const { return &storage_[N + (((y + 1) * intraPredAngle_) >> 5) + 1]; }
  int iFact(int y) const { return ((y + 1) * intraPredAngle_) & 31; }

  const bool vertical;

 private:
  int intraPredAngle_;
  std::array<Sample, 3 * N + 2 + kVectorSlack> storage_;
};

namespace plain {

// 8.4.4.2.3
template <class Sample>
void smooth_edge(const IntraEdge<Sample>& p, int nTbS, IntraEdge<Sample>& pF) {
  for (int i = 1 - 2 * nTbS; i < 2 * nTbS; ++i)
    pF[i] = static_cast<Sample>((p[i - 1] + 2 * p[i] + p[i + 1] + 2) >> 2);
  for (const int end : {-2 * nTbS, 2 * nTbS}) pF[end] = p[end];
}

// 8.4.4.2.4
template <class Sample>
void predict_planar(const IntraEdge<Sample>& p, const Plane<Sample>& to) {
  const int N = to.width;
  for (int y = 0; y < N; ++y)
    for (int x = 0; x < N; ++x)
      to.at(x, y) = static_cast<Sample>(((N - 1 - x) * p.left(y) + (x + 1) * p.above(N) +
                                         (N - 1 - y) * p.above(x) + (y + 1) * p.left(N) + N) >>
                                        (floor_log2(N) + 1));
}

// 8.4.4.2.6
template <class Sample>
void predict_angular(const IntraEdge<Sample>& p, int predModeIntra, const Plane<Sample>& to) {
  with_block_size(to.width, [&](auto size) {
    const AngularReferences<size, Sample> references(p, predModeIntra);
    for (int y = 0; y < size; ++y) {
      const Sample* from = references.row(y);
      const int iFact = references.iFact(y);
      for (int x = 0; x < size; ++x)
        (references.vertical ? to.at(x, y) : to.at(y, x)) =
            static_cast<Sample>(((32 - iFact) * from[x] + iFact * from[x + 1] + 16) >> 5);
    }
  });
}

}  // namespace plain
}  // namespace bitexact::hevc
