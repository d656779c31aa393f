#include "conformance/generate/h264/mending.h"

#include <algorithm>
#include <cstdlib>

#include "codec/h264/decode/direct.h"
#include "codec/h264/decode/intra_prediction.h"
#include "codec/h264/decode/motion.h"

namespace bitexact::h264 {
namespace {

// Whether a vector component keeps `length` blocks from `start` on, and their filter taps, in the picture.
bool stays_inside(const MbContext& at, int compIdx, int start, int length, int component) {
  const int origin = 16 * (compIdx == 0 ? at.position.x : at.row) + 4 * start + (component >> 2);
  const int size = 16 * (compIdx == 0 ? at.sps.PicWidthInMbs() : at.sps.FrameHeightInMbs());
  return component == 0 || (origin >= 3 && origin + 4 * length + 3 <= size);
}

// A.3.1
Range vector_range(const MbContext& at, int compIdx) {
  const int MaxVmvR = at.slice.level->MaxVmvR;
  const int reach = compIdx == 0 ? 4 * std::max(MaxVmvR, 2048) : (at.state.field ? 2 : 4) * MaxVmvR;
  return {-reach, reach - 1};
}

// Far outside the picture all samples are alike, so a vector soon comes back from there.
int mended_component(Workshop& w, const MbContext& at, const MotionStyle& style, int compIdx, int predicted,
                     int drawn) {
  constexpr int kFar = 4 * 48;
  const Range range = vector_range(at, compIdx);
  int64_t component = drawn;
  if (std::abs(predicted) > kFar && w.random.chance(80)) component = w.random.between(-32, 32);
  if (style.leaps > 0 && w.random.between(0, 999) < style.leaps) {
    const int64_t most = range.max >> w.random.between(0, 5);
    component =
        w.random.chance(30) ? w.random.pick({2 * range.min, 2 * range.max}) : w.random.between(-most, most);
  }
  return static_cast<int>(std::clamp(component, std::max<int64_t>(range.min, predicted - 32768),
                                     std::min<int64_t>(range.max, predicted + 32767)));
}

void mend_partition(Workshop& w, const MbContext& at, const MotionStyle& style, Macroblock& mb, int i,
                    int X) {
  const Partition& partition = mb.partitions[i];
  if (!partition.uses(X)) return set_motion(at, X, partition.area(), {});
  const bool pinned = w.pins.mentions(X == 0 ? "mvd_l0" : "mvd_l1");
  for (int j = 0; j < partition.NumSubMbPart(); ++j) {
    const Rect area = partition.sub_area(j);
    Motion motion = MotionNeighbours(at, X, area).predict(mb.ref_idx[X][i]);
    for (int compIdx = 0; compIdx < 2; ++compIdx) {
      int& component = compIdx == 0 ? motion.x : motion.y;
      int16_t& mvd = mb.mvd[X][i][j][compIdx];
      int mended =
          pinned ? component + mvd : mended_component(w, at, style, compIdx, component, component + mvd);
      if (style.inside && !stays_inside(at, compIdx, compIdx == 0 ? area.x : area.y,
                                        compIdx == 0 ? area.width : area.height, mended))
        mended = 0;
      mvd = static_cast<int16_t>(mended - component);
      component = mended;
    }
    set_motion(at, X, area, motion);
  }
}

// The pins have their way for as long as there is hope.
constexpr int kPinnedTries = 30;

void mend_block_mode(Workshop& w, const MbContext& at, Macroblock& mb, int i) {
  const bool large = mb.transform_size_8x8_flag;
  const Rect area = intra_block(i, large);
  const IntraBorder border = intra_border(at, area);
  const IntraMode predicted = predicted_intra_mode(at, area);
  bool& flag = mb.prev_intra_pred_mode_flag[i];
  for (int tries = 0; !border.allows(coded_intra_mode(mb, i, predicted)); ++tries) {
    const bool pinned = tries < kPinnedTries;
    flag = w.random.chance(20);
    if (pinned) flag = w.steer(large ? "prev_intra8x8_pred_mode_flag" : "prev_intra4x4_pred_mode_flag", flag);
    const char* name = !pinned ? "" : large ? "rem_intra8x8_pred_mode" : "rem_intra4x4_pred_mode";
    mb.rem_intra_pred_mode[i] = flag ? 0 : w.between(name, 0, 7);
  }
  set_intra_mode(at, area, coded_intra_mode(mb, i, predicted));
}

}  // namespace

void mend_intra_modes(Workshop& w, const MbContext& at, Macroblock& mb) {
  const IntraBorder whole = intra_border(at, kWholeMacroblock);
  for (int tries = 0; !whole.allows(kIntraChromaModes[mb.intra_chroma_pred_mode]); ++tries)
    mb.intra_chroma_pred_mode = w.between(tries < kPinnedTries ? "intra_chroma_pred_mode" : "", 0, 3);
  if (mb.prediction == Prediction::intra_nxn) {
    for (int i = 0; i < (mb.transform_size_8x8_flag ? 4 : 16); ++i) mend_block_mode(w, at, mb, i);
    return;
  }
  while (!whole.allows(kIntra16x16Modes[mb.Intra16x16PredMode])) {
    mb.mb_type += w.random.between(0, 3) - mb.Intra16x16PredMode;
    mb.interpret_types(at.slice.type());
  }
}

void mend_vectors(Workshop& w, const MbContext& at, const MotionStyle& style, Macroblock& mb) {
  for (int i = 0; i < mb.NumMbPart; ++i) {
    if (!mb.partitions[i].direct())
      for (int X = 0; X < 2; ++X) mend_partition(w, at, style, mb, i, X);
    else if (mb.NumMbPart == 4)
      derive_direct_motion(at, mb.partitions[i].area());
  }
}

bool vectors_stay_inside(const MbContext& at) {
  for (const auto& vectors : at.state.mv)
    for (int i = 0; i < 16; ++i)
      if (!stays_inside(at, 0, i % 4, 1, vectors[i].x) || !stays_inside(at, 1, i / 4, 1, vectors[i].y))
        return false;
  return true;
}

}  // namespace bitexact::h264
