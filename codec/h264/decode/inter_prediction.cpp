#include "codec/h264/decode/inter_prediction.h"

#include "codec/h264/decode/direct.h"
#include "codec/picture/reference_window.h"

namespace bitexact::h264 {
namespace {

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

// 8.4.2.2 and 8.4.2.3, for an area whose blocks all have the same motion.
template <class Sample>
class AreaPredictor {
 public:
  AreaPredictor(const MbContext& at, const Rect& area)
      : at_(at),
        kernels_(at.slice.kernels->of<Sample>()),
        block_{16 * at.position.x + 4 * area.x, 16 * at.row + 4 * area.y, 4 * area.width, 4 * area.height},
        first_block_(4 * area.y + area.x),
        refIdx_{at.state.ref_idx[0][quadrant(area.x, area.y)],
                at.state.ref_idx[1][quadrant(area.x, area.y)]} {
    if (both() && at.slice.pps->weighted_bipred_idc == 2)
      implicit_ = implicit_weights(at, reference(0), reference(1));
  }

  void predict_like_luma(int cIdx) const {
    const Plane<Sample> to = target(cIdx, block_);
    const Weights weights = weights_of(cIdx);
    interpolate_luma(to, cIdx, first_list(), false);
    if (weights.neutral()) {
      if (both()) interpolate_luma(to, cIdx, 1, true);
      return;
    }
    Sample storage[16 * 16];
    const Plane<Sample> second{storage, 16, to.width, to.height};
    if (both()) interpolate_luma(second, cIdx, 1, false);
    weigh(to, second, weights, cIdx);
  }

  void predict_subsampled_chroma() const {
    const int shift_y = at_.sps.chroma_format_idc == 1;
    const Rect block{block_.x >> 1, block_.y >> shift_y, block_.width >> 1, block_.height >> shift_y};
    const std::array planes{target(1, block), target(2, block)};
    const BothChroma<Sample> to{{planes[0].data, planes[1].data}, planes[0].stride};
    const std::array weights{weights_of(1), weights_of(2)};
    interpolate_chroma(to, block, first_list(), false);
    if (weights[0].neutral() && weights[1].neutral()) {
      if (both()) interpolate_chroma(to, block, 1, true);
      return;
    }
    Sample storage[2][8 * 16];
    if (both()) interpolate_chroma({{storage[0], storage[1]}, 8}, block, 1, false);
    for (int iCbCr = 0; iCbCr < 2; ++iCbCr)
      weigh(planes[iCbCr], {storage[iCbCr], 8, block.width, block.height}, weights[iCbCr], 1);
  }

 private:
  bool both() const { return (refIdx_[0] | refIdx_[1]) >= 0; }
  int first_list() const { return refIdx_[0] < 0; }
  const RefPicture& reference(int X) const { return at_.list(X)[refIdx_[X]]; }
  Plane<const Sample> source(int X, int cIdx) const {
    return reference(X).frame->template plane<const Sample>(reference(X).structure, at_.plane_of(cIdx));
  }
  Plane<Sample> target(int cIdx, const Rect& block) const {
    return at_.slice.frame->plane<Sample>(at_.structure, at_.plane_of(cIdx)).window(block);
  }
  Weights weights_of(int cIdx) const { return explicit_ ? explicit_weights(at_, refIdx_, cIdx) : implicit_; }

  void weigh(const Plane<Sample>& to, const Plane<Sample>& second, const Weights& weights, int cIdx) const {
    if (both())
      kernels_.weight_two(to, second, weights, at_.sps.BitDepth(cIdx));
    else
      kernels_.weight_one(to, weights, first_list(), at_.sps.BitDepth(cIdx));
  }

  void interpolate_luma(const Plane<Sample>& to, int cIdx, int X, bool average) const {
    const Mv mv = at_.state.mv[X][first_block_];
    const int xFrac = mv.x & 3;
    const int yFrac = mv.y & 3;
    const int left = 2 * (xFrac != 0);
    const int top = 2 * (yFrac != 0);
    const Rect read{block_.x + (mv.x >> 2) - left, block_.y + (mv.y >> 2) - top,
                    block_.width + 5 * (xFrac != 0), block_.height + 5 * (yFrac != 0)};
    Sample scratch[21 * 21 + kVectorSlack];
    const Plane<const Sample> from = reference_window(source(X, cIdx), read, scratch);
    kernels_.interpolate_luma(to, &from.at(left, top), from.stride, xFrac, yFrac, average,
                              at_.sps.BitDepth(cIdx));
  }

  void interpolate_chroma(const BothChroma<Sample>& to, const Rect& block, int X, bool average) const {
    const Mv mv = at_.state.mv[X][first_block_];
    // 8.4.1.4, in eighths of a sample. Chroma rows of 4:2:0 lie differently in the two fields.
    const int y =
        at_.sps.chroma_format_idc == 2 ? 2 * mv.y : mv.y + 2 * (at_.structure - reference(X).structure);
    const Rect read{block.x + (mv.x >> 3), block.y + (y >> 3), block.width + 1, block.height + 1};
    Sample scratch[2][9 * 17 + kVectorSlack];
    const Plane<const Sample> cb = reference_window(source(X, 1), read, scratch[0]);
    const Plane<const Sample> cr = reference_window(source(X, 2), read, scratch[1]);
    kernels_.interpolate_chroma(to, {{cb.data, cr.data}, cb.stride}, block.width, block.height, mv.x & 7,
                                y & 7, average);
  }

  const MbContext& at_;
  const Kernels<Sample>& kernels_;
  Rect block_;       // in luma samples of the macroblock's frame or field
  int first_block_;  // the raster position of the area in its macroblock
  std::array<int, 2> refIdx_;
  bool explicit_ = at_.slice.explicit_weights();
  Weights implicit_;
};

}  // namespace

template <class Sample>
[[gnu::flatten, gnu::noinline]] void predict_inter_area(const MbContext& at, const Rect& area,
                                                        int components) {
  const AreaPredictor<Sample> predictor(at, area);
  for (int cIdx = 0; cIdx < std::min(components, at.sps.luma_like_components()); ++cIdx)
    predictor.predict_like_luma(cIdx);
  if (components > 1 && at.sps.subsampled_chroma()) predictor.predict_subsampled_chroma();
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
        if (at.state.whole_quadrants || quadrant_has_one_motion(at.state, x, y))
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
