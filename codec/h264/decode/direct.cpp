#include "codec/h264/decode/direct.h"

#include <algorithm>
#include <cstdlib>

#include "codec/bits/probe.h"
#include "codec/h264/decode/motion.h"

namespace bitexact::h264 {
namespace {

struct ColocatedBlock {
  int refIdxCol;  // -1 in an intra macroblock
  PictureId refPicCol;
  Mv mvCol;
  bool field;
};

// 8.4.1.2.1. Tables 8-6 and 8-8 come down to the macroblock that covers the same place.
class Colocated {
 public:
  explicit Colocated(const MbContext& at) {
    const RefPicture& first = at.reference(1, 0);
    const Frame& frame = *first.frame;
    const MbPosition& p = at.position;
    const int plane = at.slice.header.colour_plane_id;
    const bool field = at.state.field;
    if (!frame.coded_as_fields && !frame.mbaff && !field) {
      mbs_.fill(&frame.macroblocks(kFrame, plane)[p.address]);
      // The next ones were written a picture ago, and have left the cache.
      for (size_t offset = 0; offset < sizeof(DecodedMb); offset += 64)
        __builtin_prefetch(reinterpret_cast<const char*>(mbs_[0] + 1) + sizeof(DecodedMb) + offset);
      return;
    }
    const int pair = (field ? at.row : at.row / 2) * p.width + p.x;
    const DecodedMb* top = &frame.macroblocks(kFrame, plane)[frame.mbaff ? 2 * pair : 2 * pair - p.x];
    if (frame.coded_as_fields || top->field) {
      const Structure parity = field ? first.structure : nearer_field(frame, at.slice.poc[kFrame]);
      // A field picture reads the macroblock of its own parity from an MBAFF frame.
      mbs_.fill(frame.coded_as_fields ? &frame.macroblocks(parity, plane)[pair]
                                      : top + (field ? at.structure : parity));
      if (!field) rows_ = at.row % 2 == 0 ? Rows{0, 0, 1, 1} : Rows{2, 2, 3, 3};
    } else if (field) {
      mbs_ = {top, top + (frame.mbaff ? 1 : p.width)};
      rows_ = {0, 2, 0, 2};
    } else {
      mbs_.fill(top + p.bottom);
    }
  }

  bool one_motion() const { return mbs_[0] == mbs_[1] && (mbs_[0]->intra || mbs_[0]->one_motion); }

  ColocatedBlock block(int xCol, int yCol) const {
    const DecodedMb& mb = *mbs_[yCol / 2];
    const int yM = rows_[yCol];
    const int i8x8 = quadrant(xCol, yM);
    const int X = mb.ref_idx[0][i8x8] >= 0 ? 0 : 1;
    return {mb.ref_idx[X][i8x8], mb.ref_picture[X][i8x8], mb.mv[X][4 * yM + xCol], mb.field};
  }

 private:
  using Rows = std::array<int, 4>;

  static Structure nearer_field(const Frame& frame, int64_t poc) {
    return std::abs(frame.field_order_cnt[0] - poc) < std::abs(frame.field_order_cnt[1] - poc) ? kTopField
                                                                                               : kBottomField;
  }

  std::array<const DecodedMb*, 2> mbs_{};  // for the upper and the lower half
  Rows rows_{0, 1, 2, 3};                  // yM for each yCol
};

using BothLists = std::array<Motion, 2>;

// 8.4.1.2.2, as far as it is the same for all blocks.
BothLists spatial_prediction(const MbContext& at) {
  BothLists motion;
  for (int X = 0; X < 2; ++X) {
    const MotionNeighbours n(at, X, kWholeMacroblock);
    // MinPositive: as unsigned, -1 is the largest.
    const int refIdx =
        static_cast<int>(std::min({unsigned(n.a.refIdx), unsigned(n.b.refIdx), unsigned(n.c.refIdx)}));
    if (refIdx >= 0) motion[X] = n.predict(refIdx);
  }
  if (motion[0].refIdx < 0 && motion[1].refIdx < 0) motion.fill({0, 0, 0});
  return motion;
}

BothLists spatial_motion(const MbContext& at, BothLists motion, const ColocatedBlock& col) {
  const bool colZeroFlag = !at.list(1)[0].long_term && col.refIdxCol == 0 && std::abs(col.mvCol.x) <= 1 &&
                           std::abs(col.mvCol.y) <= 1;
  probe::Modes<probe::kH264, "colZeroFlag in spatial direct prediction">::reach_if(
      colZeroFlag && (motion[0].refIdx == 0 || motion[1].refIdx == 0));
  for (Motion& in_list : motion)
    if (colZeroFlag && in_list.refIdx == 0) in_list = {0, 0, 0};
  return motion;
}

int MapColToList0(const MbContext& at, PictureId refPicCol) {
  const bool keeps_parity = at.state.field && structure_of(refPicCol) != kFrame;
  const PictureId wanted = keeps_parity ? refPicCol : with_structure(refPicCol, at.structure);
  const auto found = std::ranges::find(at.list(0), wanted, &RefPicture::id);
  if (found != at.list(0).end()) return static_cast<int>(found - at.list(0).begin());
  if (at.slice.may_lack_references) return 0;
  invalid("8.4.1.2.3", "RefPicList0 lacks the picture that the co-located block refers to");
}

// 8.4.1.2.3
BothLists temporal_motion(const MbContext& at, const ColocatedBlock& col) {
  const int refIdxL0 = col.refIdxCol < 0 ? 0 : MapColToList0(at, col.refPicCol);
  const int x = col.mvCol.x;
  const int y = col.field == at.state.field ? col.mvCol.y : col.field ? col.mvCol.y * 2 : col.mvCol.y / 2;
  const RefPicture& pic0 = at.reference(0, refIdxL0);
  const int poc0 = pic0.PicOrderCnt();
  const int poc1 = at.list(1)[0].PicOrderCnt();
  const int scale =
      pic0.long_term || poc0 == poc1 ? 256 : DistScaleFactor(at.slice.poc[at.structure], poc0, poc1);
  const Motion l0{refIdxL0, (scale * x + 128) >> 8, (scale * y + 128) >> 8};
  return {l0, Motion{0, l0.x - x, l0.y - y}};
}

bool has_one_motion(const DecodedMb& mb) {
  const auto all_equal = [](const auto& values) {
    return std::ranges::count(values, values[0]) == std::ssize(values);
  };
  return all_equal(mb.mv[0]) && all_equal(mb.mv[1]) && all_equal(mb.ref_idx[0]) && all_equal(mb.ref_idx[1]);
}

}  // namespace

int DistScaleFactor(int current, int poc0, int poc1) {
  using probe::clip, probe::kH264;
  const auto tb = static_cast<int>(clip<kH264, "tb", int64_t>(-128, 127, int64_t{current} - poc0));
  const auto td = static_cast<int>(clip<kH264, "td", int64_t>(-128, 127, int64_t{poc1} - poc0));
  const int tx = (16384 + std::abs(td / 2)) / td;
  return clip<kH264, "DistScaleFactor">(-1024, 1023, (tb * tx + 32) >> 6);
}

[[gnu::flatten, gnu::noinline]] void derive_direct_motion(const MbContext& at, const Rect& area) {
  const Colocated colocated(at);
  const bool spatial = at.slice.header.direct_spatial_mv_pred_flag;
  const BothLists predicted = spatial ? spatial_prediction(at) : BothLists{};
  const auto derive = [&](const Rect& block, int xCol, int yCol) {
    const ColocatedBlock col = colocated.block(xCol, yCol);
    probe::Modes<probe::kH264, "direct prediction", "temporal|spatial",
                 "frame picture|field picture|MBAFF frame macroblock|MBAFF field macroblock",
                 "from a frame macroblock|from a field macroblock",
                 "that is inter|that is intra">::reach(spatial, 2 * at.position.mbaff + at.state.field,
                                                       col.field, col.refIdxCol < 0);
    const BothLists motion = spatial ? spatial_motion(at, predicted, col) : temporal_motion(at, col);
    for (int X = 0; X < 2; ++X) set_motion(at, X, block, motion[X]);
  };
  const int lists = spatial ? (predicted[0].refIdx >= 0) + (predicted[1].refIdx >= 0) : 2;
  at.state.MvCnt += lists * area.width * area.height / 4;
  if (colocated.one_motion()) return derive(area, 0, 0);
  const int size = at.sps.direct_8x8_inference_flag ? 2 : 1;
  for (int y = area.y; y < area.y + area.height; y += size)
    for (int x = area.x; x < area.x + area.width; x += size)
      derive({x, y, size, size}, size == 2 ? x / 2 * 3 : x, size == 2 ? y / 2 * 3 : y);
  if (area == kWholeMacroblock) at.state.one_motion = has_one_motion(at.state);
}

}  // namespace bitexact::h264
