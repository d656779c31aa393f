#include "codec/hevc/decode/motion.h"

#include <cstdlib>
#include <optional>

#include "codec/bits/probe.h"

namespace bitexact::hevc {
namespace {

// 6.4.2. Null for a block that is unavailable or intra.
const Motion* neighbour(const SliceContext& s, const CodingUnit& cu, const Rect& pb, int xNb, int yNb) {
  const unsigned nCbS = 1U << cu.log2CbSize;
  const bool sameCb = static_cast<unsigned>(xNb - cu.x0) < nCbS && static_cast<unsigned>(yNb - cu.y0) < nCbS;
  // Within a coding unit, only the third of four partitions can be asked for before its time.
  if (sameCb ? yNb >= pb.y + pb.height : !s.place.available(pb.x, pb.y, xNb, yNb)) return nullptr;
  const Motion& motion = s.picture.motion.at(xNb, yNb);
  return motion.inter() ? &motion : nullptr;
}

// Equations 8-179 to 8-183
MotionVector scaled(MotionVector mv, int from_distance, int to_distance) {
  using probe::clip, probe::kHevc;
  const int td = clip<kHevc, "td">(-128, 127, from_distance);
  const int tb = clip<kHevc, "tb">(-128, 127, to_distance);
  const int tx = (16384 + (std::abs(td) >> 1)) / td;
  const int distScaleFactor = clip<kHevc, "distScaleFactor">(-4096, 4095, (tb * tx + 32) >> 6);
  const auto scale = [&](int component) {
    const int product = distScaleFactor * component;
    return static_cast<int16_t>(clip<kHevc, "a scaled motion vector">(
        -32768, 32767, sign(product) * ((std::abs(product) + 127) >> 8)));
  };
  return {scale(mv.x), scale(mv.y)};
}

// A vector for a picture at `distance`, as a predictor for `target`. There is none between a long-term and a
// short-term picture.
std::optional<MotionVector> retargeted(MotionVector mv, int distance, const RefPicture& target) {
  if ((distance == 0) != target.long_term()) return {};
  return distance == target.distance ? mv : scaled(mv, distance, target.distance);
}

// 8.5.3.2.9
std::optional<MotionVector> collocated_vector(const SliceContext& s, int x, int y, int X, int refIdx) {
  const DecodedPicture& ColPic = *s.references.ColPic;
  const Motion& col = ColPic.motion.at(x, y);
  if (!col.inter()) return {};
  if (ColPic.motion_is_void)
    s.diagnostics.lapse("7.4.7.1", "a temporal vector comes from before a picture that switched them off");
  const int of_both = s.references.NoBackwardPredFlag ? X : s.sh.collocated_from_l0_flag;
  const int listCol = col.uses(0) && col.uses(1) ? of_both : col.uses(1);
  const int distance = ColPic.distances[static_cast<uint8_t>(col.picture[listCol])];
  const RefPicture& target = s.references.list[X][refIdx];
  using Mode = probe::Modes<probe::kHevc, "a collocated vector", "of list 0|of list 1|of both lists",
                            "to a short-term picture|to a long-term picture",
                            "for a short-term picture|for a long-term picture">;
  Mode::reach(col.uses(0) + 2 * col.uses(1) - 1, distance == 0, target.long_term());
  return retargeted(col.mv[listCol], distance, target);
}

// 8.5.3.2.8
std::optional<MotionVector> temporal_vector(const SliceContext& s, const Rect& pb, int X, int refIdx) {
  if (s.references.ColPic == nullptr) return {};
  const int xColBr = pb.x + pb.width;
  const int yColBr = pb.y + pb.height;
  if (yColBr < s.place.y + s.place.size && yColBr < s.place.picture_height && xColBr < s.place.picture_width)
    if (const auto mv = collocated_vector(s, xColBr, yColBr, X, refIdx)) return mv;
  return collocated_vector(s, pb.x + pb.width / 2, pb.y + pb.height / 2, X, refIdx);
}

// Grows until it holds the entry that is wanted.
class MergeList {
 public:
  MergeList(const SliceContext& s, int merge_idx) : s_(s), wanted_(merge_idx) {}

  const Motion& pick(const CodingUnit& cu, const Rect& pb, int partIdx) {
    add_spatial(cu, pb, partIdx);
    const bool spatial = done();
    if (!done()) add_temporal(pb);
    const bool original = done();
    if (s_.sh.slice_type == kSliceB) add_combined();
    probe::Modes<probe::kHevc, "a merge candidate", "zero|combined|temporal|spatial",
                 "merge_idx 0..4">::reach(done() + original + spatial, wanted_);
    if (!done()) list_[wanted_] = zero_candidate(wanted_ - count_);
    return list_[wanted_];
  }

 private:
  bool done() const { return count_ > wanted_; }
  void add(const Motion& motion) { fill_cells(&list_[count_++], 1, motion); }

  // 8.5.3.2.3
  void add_spatial(const CodingUnit& cu, const Rect& pb, int partIdx) {
    const int level = s_.pps.log2_parallel_merge_level_minus2 + 2;
    const auto at = [&](int x, int y) -> const Motion* {
      if (pb.x >> level == x >> level && pb.y >> level == y >> level) return nullptr;
      // The second of two partitions does not merge with the first.
      if (partIdx == 1 && cu.partitions() == 2 && x >= cu.x0 && y >= cu.y0 && x < pb.x + pb.width &&
          y < pb.y + pb.height)
        return nullptr;
      return neighbour(s_, cu, pb, x, y);
    };
    const auto offer = [&](int x, int y, const Motion* first, const Motion* second) -> const Motion* {
      if (done()) return nullptr;
      const Motion* motion = at(x, y);
      const auto same = [&](const Motion* other) { return other != nullptr && *other == *motion; };
      if (motion != nullptr && !same(first) && !same(second)) add(*motion);
      return motion;
    };
    const int right = pb.x + pb.width;
    const int bottom = pb.y + pb.height;
    const Motion* A1 = offer(pb.x - 1, bottom - 1, nullptr, nullptr);
    const Motion* B1 = offer(right - 1, pb.y - 1, A1, nullptr);
    offer(right, pb.y - 1, B1, nullptr);
    offer(pb.x - 1, bottom, A1, nullptr);
    if (count_ < 4) offer(pb.x - 1, pb.y - 1, A1, B1);
  }

  [[gnu::noinline]] void add_temporal(const Rect& pb) {
    Motion motion;
    for (int X = 0; X < 2 && s_.sh.list_size(X) > 0; ++X)
      if (const auto mv = temporal_vector(s_, pb, X, 0)) set_list(motion, s_.references, X, 0, *mv);
    if (motion.inter()) add(motion);
  }

  // 8.5.3.2.4
  void add_combined() {
    static constexpr uint8_t kCandIdx[12][2] = {{0, 1}, {1, 0}, {0, 2}, {2, 0}, {1, 2}, {2, 1},
                                                {0, 3}, {3, 0}, {1, 3}, {3, 1}, {2, 3}, {3, 2}};
    const int pairs = count_ * (count_ - 1);
    for (int combIdx = 0; combIdx < pairs && !done(); ++combIdx) {
      using Probe =
          probe::Table<probe::kHevc, "combined merge candidates", "combIdx 0..11", "l0CandIdx|l1CandIdx">;
      const Motion& l0 = list_[Probe::read({0, 3}, kCandIdx[combIdx][0], combIdx, 0)];
      const Motion& l1 = list_[Probe::read({0, 3}, kCandIdx[combIdx][1], combIdx, 1)];
      if (l0.uses(0) && l1.uses(1) && (l0.picture[0] != l1.picture[1] || l0.mv[0] != l1.mv[1]))
        add({{l0.mv[0], l1.mv[1]}, {l0.ref_idx[0], l1.ref_idx[1]}, {l0.picture[0], l1.picture[1]}});
    }
  }

  // 8.5.3.2.5
  Motion zero_candidate(int zeroIdx) const {
    const int lists = s_.sh.slice_type == kSliceB ? 2 : 1;
    const int numRefIdx = std::min(s_.sh.list_size(0), s_.sh.list_size(lists - 1));
    Motion motion;
    for (int X = 0; X < lists; ++X) set_list(motion, s_.references, X, zeroIdx < numRefIdx ? zeroIdx : 0, {});
    return motion;
  }

  const SliceContext& s_;
  int wanted_;
  int count_ = 0;
  std::array<Motion, 5> list_;
};

// 8.5.3.2.7: the first of the neighbours that has a vector for the target picture or, with `scale`, for any.
std::optional<MotionVector> spatial_vector(const SliceContext& s, std::span<const Motion* const> neighbours,
                                           int X, const RefPicture& target, bool scale) {
  for (const Motion* motion : neighbours) {
    if (motion == nullptr) continue;
    for (const int list : {X, 1 - X}) {
      if (!motion->uses(list)) continue;
      if (!scale && motion->picture[list] == target.id) return motion->mv[list];
      if (!scale) continue;
      if (const auto mv =
              retargeted(motion->mv[list], s.references.list[list][motion->ref_idx[list]].distance, target))
        return mv;
    }
  }
  return {};
}

// Not inlined, or the compiler would take every merged motion apart into its members.
[[gnu::noinline]] Motion of_list_0(const Motion& motion) {
  return {{motion.mv[0]}, {motion.ref_idx[0], -1}, {motion.picture[0], -1}};
}

}  // namespace

[[gnu::flatten]] Motion merged_motion(const SliceContext& s, const CodingUnit& cu, int partIdx,
                                      int merge_idx) {
  const Rect pb = cu.partition(partIdx);
  const bool singleMCLFlag = s.pps.log2_parallel_merge_level_minus2 > 0 && cu.log2CbSize == 3;
  MergeList list(s, merge_idx);
  const Motion& motion = list.pick(cu, singleMCLFlag ? cu.area() : pb, singleMCLFlag ? 0 : partIdx);
  return motion.uses(0) && pb.width + pb.height == 12 ? of_list_0(motion) : motion;
}

std::array<MotionVector, 2> motion_vector_predictors(const SliceContext& s, const CodingUnit& cu, int partIdx,
                                                     int X, int refIdx) {
  const Rect pb = cu.partition(partIdx);
  const RefPicture& target = s.references.list[X][refIdx];
  const int right = pb.x + pb.width;
  const int bottom = pb.y + pb.height;
  const auto at = [&](int x, int y) { return neighbour(s, cu, pb, x, y); };
  const std::array left = {at(pb.x - 1, bottom), at(pb.x - 1, bottom - 1)};
  const std::array above = {at(right, pb.y - 1), at(right - 1, pb.y - 1), at(pb.x - 1, pb.y - 1)};

  auto A = spatial_vector(s, left, X, target, false);
  if (!A) A = spatial_vector(s, left, X, target, true);
  auto B = spatial_vector(s, above, X, target, false);
  if (const bool isScaledFlag = left[0] != nullptr || left[1] != nullptr; !isScaledFlag)
    A = std::exchange(B, spatial_vector(s, above, X, target, true));

  if (!A || A == B) A = std::exchange(B, {});
  if (A && B) return {*A, *B};
  const MotionVector temporal = temporal_vector(s, pb, X, refIdx).value_or(MotionVector{});
  if (A) return {*A, temporal};
  return {temporal, {}};
}

Motion derive_motion(const SliceContext& s, const CodingUnit& cu, int partIdx) {
  const PredictionUnit& pu = cu.prediction_units[partIdx];
  if (pu.merge_flag) return merged_motion(s, cu, partIdx, pu.merge_idx);
  Motion motion;
  for (int X = 0; X < 2; ++X) {
    if (!pu.uses_list(X)) continue;
    const MotionVector mvp = motion_vector_predictors(s, cu, partIdx, X, pu.ref_idx[X])[pu.mvp_flag[X]];
    // The sums wrap around, as equations 8-94 to 8-97 say.
    const auto wrapped = [](int sum) {
      probe::Points<probe::kHevc, probe::Kind::clip, "a motion vector, which wraps", "below|above">::reach_if(
          sum != static_cast<int16_t>(sum), sum > 0);
      return static_cast<int16_t>(sum);
    };
    set_list(motion, s.references, X, pu.ref_idx[X],
             {wrapped(mvp.x + pu.mvd[X].x), wrapped(mvp.y + pu.mvd[X].y)});
  }
  return motion;
}

void store_motion(const SliceContext& s, const Rect& block, const Motion& motion) {
  s.picture.motion.fill_border(block, motion);
  s.picture.decoded->motion.fill(block, motion);
}

}  // namespace bitexact::hevc
