#include "codec/hevc/encode/inter_search.h"

#include "codec/hevc/decode/inter_prediction.h"
#include "codec/hevc/decode/motion.h"

namespace bitexact::hevc {
namespace {

MotionVector narrowed(Vector mv) { return {static_cast<int16_t>(mv.x), static_cast<int16_t>(mv.y)}; }

class Model final : public MotionModel {
 public:
  Model(const SliceContext& s, const CodingUnit& cu, int partIdx) : s_(s), cu_(cu), partIdx_(partIdx) {
    block = cu.partition(partIdx);
    reach = 512;
    may_use_both_lists = block.width + block.height > 12;
  }

  const Picture* reference(int X, int refIdx) const override {
    return refIdx < s_.sh.list_size(X) ? s_.references.list[X][refIdx].picture->samples.get() : nullptr;
  }

  std::array<Vector, 2> predictors(int X, int refIdx) const override {
    const auto [first, second] = motion_vector_predictors(s_, cu_, partIdx_, X, refIdx);
    return {{{first.x, first.y}, {second.x, second.y}}};
  }

  void predict(const BlockMotion& found) const override {
    Motion motion;
    for (int X = 0; X < 2; ++X)
      if (found.uses(X)) set_list(motion, s_.references, X, found.ref_idx[X], narrowed(found.mv[X]));
    predict_inter(s_, block, motion, 1);
  }

  PredictionUnit spell(const BlockMotion& found) const {
    PredictionUnit pu;
    pu.inter_pred_idc = !found.uses(1) ? PRED_L0 : found.uses(0) ? PRED_BI : PRED_L1;
    for (int X = 0; X < 2; ++X) {
      if (!found.uses(X)) continue;
      const auto [first, second] = predictors(X, found.ref_idx[X]);
      pu.ref_idx[X] = static_cast<uint8_t>(found.ref_idx[X]);
      pu.mvp_flag[X] = difference_bits(found.mv[X] - second) < difference_bits(found.mv[X] - first);
      pu.mvd[X] = narrowed(found.mv[X] - (pu.mvp_flag[X] ? second : first));
    }
    return pu;
  }

 private:
  const SliceContext& s_;
  const CodingUnit& cu_;
  int partIdx_;
};

}  // namespace

MergeCandidates shortlist_merges(const SliceContext& s, const Judge& judge, const CodingUnit& cu,
                                 int partIdx) {
  const Rect block = cu.partition(partIdx);
  MergeCandidates candidates;
  std::array<Motion, 5> seen;
  for (int merge_idx = 0; merge_idx < s.sh.MaxNumMergeCand(); ++merge_idx) {
    const Motion motion = merged_motion(s, cu, partIdx, merge_idx);
    if (std::ranges::count(seen, motion) > 0) continue;
    seen[merge_idx] = motion;
    predict_inter(s, block, motion, 1);
    candidates.offer({true, static_cast<uint8_t>(merge_idx)},
                     judge.rough_distortion(0, block) + judge.rough_cost(1 + merge_idx));
  }
  return candidates;
}

Shortlist<PredictionUnit> search_prediction_unit(const SliceContext& s, const Judge& judge,
                                                 const CodingUnit& cu, int partIdx, MotionHints& hints) {
  const Model model(s, cu, partIdx);
  const Shortlist<BlockMotion> found = search_motion(judge, model, hints);
  Shortlist<PredictionUnit> result;
  result.offer(model.spell(found.best()), found.cost() + judge.rough_cost(3));
  return result;
}

}  // namespace bitexact::hevc
