#include "codec/h264/decode/inter_prediction.h"

#include "codec/h264/decode/direct.h"
#include "codec/h264/decode/inter_kernels.h"
#include "codec/picture/reference_window.h"

namespace bitexact::h264 {
namespace {

// 8.4.2.2. `block` is the place of `to` in its plane.
template <class Sample>
void interpolate(const MbContext& at, const Plane<Sample>& to, const Rect& block, int cIdx,
                 const RefPicture& reference, Mv mv) {
  const Plane<const Sample> plane =
      reference.frame->plane<const Sample>(reference.structure, at.plane_of(cIdx));
  Sample scratch[21 * 21];
  if (cIdx == 0 || !at.sps.subsampled_chroma()) {
    const int xFrac = mv.x & 3;
    const int yFrac = mv.y & 3;
    const int left = xFrac != 0 ? 2 : 0;
    const int top = yFrac != 0 ? 2 : 0;
    const Rect read{block.x + (mv.x >> 2) - left, block.y + (mv.y >> 2) - top,
                    block.width + (xFrac != 0 ? 5 : 0), block.height + (yFrac != 0 ? 5 : 0)};
    const auto from = reference_window(plane, read, scratch).window({left, top, block.width, block.height});
    return InterKernels<Sample>::interpolate_luma(to, from, xFrac, yFrac, at.sps.BitDepth(cIdx));
  }
  // 8.4.1.4, in eighths of a sample. Chroma rows of 4:2:0 lie differently in the two fields.
  const int y = at.sps.chroma_format_idc == 2 ? 2 * mv.y : mv.y + 2 * (at.structure - reference.structure);
  const Rect read{block.x + (mv.x >> 3), block.y + (y >> 3), block.width + 1, block.height + 1};
  InterKernels<Sample>::interpolate_chroma(to, reference_window(plane, read, scratch), mv.x & 7, y & 7);
}

// 8.4.3
struct Weights {
  // Whether they give what the default process gives.
  bool neutral() const { return w[0] == 1 << logWD && w[1] == 1 << logWD && o[0] == 0 && o[1] == 0; }

  int logWD = 0;
  std::array<int, 2> w{1, 1};
  std::array<int, 2> o{};
};

Weights implicit_weights(const MbContext& at, const RefPicture& pic0, const RefPicture& pic1) {
  const int poc0 = pic0.PicOrderCnt();
  const int poc1 = pic1.PicOrderCnt();
  if (poc0 == poc1 || pic0.long_term || pic1.long_term) return {};
  const int w1 = DistScaleFactor(at.slice.poc[at.structure], poc0, poc1) >> 2;
  probe::Points<probe::kH264, probe::Kind::clip, "an implicit weight, which falls back to 32",
                "below|above">::reach_if(w1 < -64 || w1 > 128, w1 > 0);
  return w1 < -64 || w1 > 128 ? Weights{} : Weights{5, {64 - w1, w1}};
}

Weights explicit_weights(const MbContext& at, const std::array<int, 2>& refIdx, int cIdx) {
  const SliceHeader& h = at.slice.header;
  Weights weights{cIdx == 0 ? h.luma_log2_weight_denom : h.chroma_log2_weight_denom};
  weights.w.fill(1 << weights.logWD);
  for (int X = 0; X < 2; ++X) {
    if (refIdx[X] < 0) continue;
    const PredWeight& entry =
        h.lists[X].weights[at.position.mbaff && at.state.field ? refIdx[X] / 2 : refIdx[X]];
    weights.w[X] = entry.weight[cIdx];
    weights.o[X] = entry.offset[cIdx] * (1 << (at.sps.BitDepth(cIdx) - 8));
  }
  if (const int sum = weights.w[0] + weights.w[1];
      refIdx[0] >= 0 && refIdx[1] >= 0 && (sum < -128 || sum > (weights.logWD == 7 ? 127 : 128)))
    at.slice.diagnostics.lapse("8.4.3", "the two weights of a block add up to {}, which is out of range",
                               sum);
  return weights;
}

bool quadrant_has_one_motion(const DecodedMb& mb, int x, int y) {
  const auto same = [](const Mv* mv) { return mv[0] == mv[1] && mv[0] == mv[4] && mv[0] == mv[5]; };
  return same(&mb.mv[0][4 * y + x]) && same(&mb.mv[1][4 * y + x]);
}

}  // namespace

template <class Sample>
void predict_inter_area(const MbContext& at, const Rect& area, int components) {
  using Kernels = InterKernels<Sample>;
  const int i8x8 = quadrant(area.x, area.y);
  const std::array<int, 2> refIdx{at.state.ref_idx[0][i8x8], at.state.ref_idx[1][i8x8]};
  const bool both = refIdx[0] >= 0 && refIdx[1] >= 0;
  const int first = refIdx[0] >= 0 ? 0 : 1;
  const bool explicit_mode = at.slice.explicit_weights();
  Weights weights;
  if (both && at.slice.pps->weighted_bipred_idc == 2)
    weights = implicit_weights(at, at.list(0)[refIdx[0]], at.list(1)[refIdx[1]]);

  for (int cIdx = 0; cIdx < std::min(components, at.sps.components()); ++cIdx) {
    const int unit_x = at.sps.mb_width(cIdx) / 4;
    const int unit_y = at.sps.mb_height(cIdx) / 4;
    const Rect block{(4 * at.position.x + area.x) * unit_x, (4 * at.row + area.y) * unit_y,
                     area.width * unit_x, area.height * unit_y};
    const auto predict = [&](const Plane<Sample>& into, int X) {
      interpolate(at, into, block, cIdx, at.list(X)[refIdx[X]], at.state.mv[X][4 * area.y + area.x]);
    };
    const Plane<Sample> to = at.slice.frame->plane<Sample>(at.structure, at.plane_of(cIdx)).window(block);
    if (explicit_mode) weights = explicit_weights(at, refIdx, cIdx);
    const auto& [logWD, w, o] = weights;
    predict(to, first);
    if (!both) {
      if (!weights.neutral()) Kernels::weight(to, logWD, w[first], o[first], at.sps.BitDepth(cIdx));
      continue;
    }
    Sample storage[16 * 16];
    const Plane<Sample> second{storage, 16, block.width, block.height};
    predict(second, 1);
    if (weights.neutral())
      Kernels::average(to, second);
    else
      Kernels::weight_two(to, second, logWD, w[0], w[1], (o[0] + o[1] + 1) >> 1, at.sps.BitDepth(cIdx));
  }
}

template <class Sample>
void predict_inter(const MbContext& at, const Macroblock& mb) {
  if (at.state.one_motion) return predict_inter_area<Sample>(at, kWholeMacroblock);
  for (const Partition& partition : mb.parts()) {
    if (!partition.direct()) {
      for (int j = 0; j < partition.NumSubMbPart(); ++j)
        predict_inter_area<Sample>(at, partition.sub_area(j));
      continue;
    }
    for (int y = partition.y; y < partition.y + partition.height; y += 2) {
      for (int x = partition.x; x < partition.x + partition.width; x += 2) {
        if (quadrant_has_one_motion(at.state, x, y))
          predict_inter_area<Sample>(at, {x, y, 2, 2});
        else
          for (int i = 0; i < 4; ++i) predict_inter_area<Sample>(at, {x + i % 2, y + i / 2, 1, 1});
      }
    }
  }
}

template void predict_inter_area<uint8_t>(const MbContext&, const Rect&, int);
template void predict_inter_area<uint16_t>(const MbContext&, const Rect&, int);
template void predict_inter<uint8_t>(const MbContext&, const Macroblock&);
template void predict_inter<uint16_t>(const MbContext&, const Macroblock&);

}  // namespace bitexact::h264
