#include "codec/h264/decode/motion.h"

#include <algorithm>

#include "codec/h264/decode/direct.h"

namespace bitexact::h264 {
namespace {

// Returns whether the block is available.
[[gnu::always_inline]] inline bool read_motion(Motion& motion, const MbContext& at, int X,
                                               const DecodedMb& mb, int x, int y) {
  const Mv mv = mb.mv[X][4 * y + x];
  motion = {mb.ref_idx[X][quadrant(x, y)], mv.x, mv.y};
  if (mb.field != at.state.field && motion.refIdx >= 0) [[unlikely]] {
    motion.refIdx = mb.field ? motion.refIdx / 2 : motion.refIdx * 2;
    motion.y = mb.field ? motion.y * 2 : motion.y / 2;
  }
  return mb.available();
}

int median(int a, int b, int c) { return std::max(std::min(a, b), std::min(std::max(a, b), c)); }

[[gnu::cold, gnu::noinline]] void report_long_vector(const MbContext& at, const Motion& motion) {
  if (!signed_range(16).contains(motion.x) || !signed_range(16).contains(motion.y))
    invalid("A.3", "the motion vector ({}, {}) is longer than any level allows", motion.x, motion.y);
  at.slice.diagnostics.lapse("A.3", "the motion vector ({}, {}) is longer than level {} allows", motion.x,
                             motion.y, at.slice.level->name);
}

// A.3.3: the size of the rectangle that the partitions of a sub-macroblock read.
int sub_mb_rect_size(const DecodedMb& state, const Partition& partition, int X) {
  std::array<int, 4> xs{};
  std::array<int, 4> ys{};
  for (int i = 0; i < 4; ++i) {
    const Mv mv = state.mv[X][4 * (partition.y + i / 2) + partition.x + i % 2];
    xs[i] = 4 * (i % 2) + (mv.x >> 2);
    ys[i] = 4 * (i / 2) + (mv.y >> 2);
  }
  const auto extent = [](const auto& starts) {
    return std::ranges::max(starts) + 3 - std::ranges::min(starts) + 6;
  };
  return extent(xs) * extent(ys);
}

// The limits of A.3 on small partitions.
[[gnu::noinline]] void check_sub_macroblocks(const MbContext& at, const Macroblock& mb) {
  const SliceContext& slice = at.slice;
  const bool above_level_3 = slice.level->level_idc > 30;
  for (const Partition& partition : mb.parts()) {
    if (partition.NumSubMbPart() == 1) continue;
    if (above_level_3 && partition.uses(0) && partition.uses(1))
      slice.diagnostics.lapse("A.3.3", "level {} allows no bi-prediction below 8x8", slice.level->name);
    if (above_level_3 || slice.profile->has(tool::kCabac) || slice.profile->has(tool::kHighTools)) continue;
    for (int X = 0; X < 2; ++X)
      if (sub_mb_rect_size(at.state, partition, X) > 576)
        slice.diagnostics.lapse("A.3.3", "the motion of a sub-macroblock spreads past MaxSubMbRectSize");
  }
}

void check_vector_count(const MbContext& at) {
  const DecodedMb& previous = at.position.address > 0 ? (&at.state)[-1] : DecodedMb::kUnavailable;
  const int count = at.state.MvCnt + (previous.slice == at.state.slice ? previous.MvCnt : 0);
  if (count > at.slice.level->MaxMvsPer2Mb)
    at.slice.diagnostics.lapse("A.3",
                               "two macroblocks in a row have {} motion vectors, more than level {} allows",
                               count, at.slice.level->name);
}

void derive_partition(const MbContext& at, const Macroblock& mb, int mbPartIdx, int X) {
  const Partition& partition = mb.partitions[mbPartIdx];
  if (!partition.uses(X)) return;
  for (int j = 0; j < partition.NumSubMbPart(); ++j) {
    const Rect area = partition.sub_area(j);
    Motion motion =
        mb.mb_skip_flag ? p_skip_motion(at) : MotionNeighbours(at, X, area).predict(mb.ref_idx[X][mbPartIdx]);
    motion.x += mb.mvd[X][mbPartIdx][j][0];
    motion.y += mb.mvd[X][mbPartIdx][j][1];
    set_motion(at, X, area, motion);
    ++at.state.MvCnt;
  }
}

}  // namespace

// 6.4.11.7
MotionNeighbours::MotionNeighbours(const MbContext& at, int X, const Rect& of) : area(of) {
  const auto& neighbours = at.neighbours;
  const auto read_left = [&](Motion& motion, const Neighbours<DecodedMb>::Row& row) {
    return read_motion(motion, at, X, *row.mb, 3, row.y >> 2);
  };
  const DecodedMb& above = area.y > 0 ? at.state : *neighbours.above;
  const int row_above = (area.y + 3) % 4;
  const int right = area.x + area.width;
  has_a = area.x > 0 ? read_motion(a, at, X, at.state, area.x - 1, area.y)
                     : read_left(a, neighbours.left(4 * area.y));
  has_b = read_motion(b, at, X, above, area.x, row_above);
  if (area.y == 0 || above_right_is_decoded(area))
    has_c = read_motion(c, at, X, right < 4 ? above : *neighbours.above_right, right % 4, row_above);
  if (!has_c)
    has_c = area.x > 0 ? read_motion(c, at, X, above, area.x - 1, row_above)
                       : read_left(c, neighbours.above_left(4 * area.y));
}

Motion MotionNeighbours::predict(int refIdx) const {
  const Motion* directional = nullptr;
  if (area.width == 4 && area.height == 2) directional = area.y == 0 ? &b : &a;
  if (area.width == 2 && area.height == 4) directional = area.x == 0 ? &a : &c;
  if (directional != nullptr && directional->refIdx == refIdx) return *directional;
  // 8.4.1.3.1
  if (!has_b && !has_c) return {refIdx, a.x, a.y};
  if ((a.refIdx == refIdx) + (b.refIdx == refIdx) + (c.refIdx == refIdx) == 1)
    return a.refIdx == refIdx ? a : b.refIdx == refIdx ? b : c;
  return {refIdx, median(a.x, b.x, c.x), median(a.y, b.y, c.y)};
}

void set_motion(const MbContext& at, int X, const Rect& area, const Motion& motion) {
  const int MaxVmvR = at.slice.level->MaxVmvR;
  const int horizontal = 4 * std::max(MaxVmvR, 2048);
  const int vertical = (at.state.field ? 2 : 4) * MaxVmvR;
  if (motion.x < -horizontal || motion.x >= horizontal || motion.y < -vertical || motion.y >= vertical)
    report_long_vector(at, motion);
  const PictureId picture = motion.refIdx < 0 ? 0 : at.reference(X, motion.refIdx).id();
  const Mv mv{static_cast<int16_t>(motion.x), static_cast<int16_t>(motion.y)};
  const auto refIdx = static_cast<int8_t>(motion.refIdx);
  if (area.width + area.height == 8) {
    std::ranges::fill(at.state.mv[X], mv);
    std::ranges::fill(at.state.ref_idx[X], refIdx);
    std::ranges::fill(at.state.ref_picture[X], picture);
    return;
  }
  fill_area<4>(at.state.mv[X], area, mv);
  fill_area<2>(at.state.ref_idx[X], area, refIdx);
  fill_area<2>(at.state.ref_picture[X], area, picture);
}

Motion p_skip_motion(const MbContext& at) {
  const MotionNeighbours n(at, 0, kWholeMacroblock);
  return !n.has_a || !n.has_b || n.a.still() || n.b.still() ? Motion{0, 0, 0} : n.predict(0);
}

[[gnu::flatten]] void derive_motion(const MbContext& at, const Macroblock& mb) {
  at.state.MvCnt = 0;
  at.state.one_motion = mb.NumMbPart == 1;
  at.state.whole_quadrants = mb.no_partition_below_8x8(at.sps);
  for (int X = 0; X < 2; ++X) set_motion(at, X, kWholeMacroblock, {});
  for (int i = 0; i < mb.NumMbPart; ++i) {
    if (mb.partitions[i].direct())
      derive_direct_motion(at, mb.partitions[i].area());
    else
      for (int X = 0; X < 2; ++X) derive_partition(at, mb, i, X);
  }
  if (mb.NumMbPart == 4) check_sub_macroblocks(at, mb);
  check_vector_count(at);
}

}  // namespace bitexact::h264
