#include "codec/h264/encode/inter_search.h"

#include "codec/h264/decode/direct.h"
#include "codec/h264/decode/inter_prediction.h"
#include "codec/h264/decode/motion.h"
#include "codec/h264/encode/residual_search.h"

namespace bitexact::h264 {
namespace {

class Model final : public MotionModel {
 public:
  Model(const MbContext& at, const Rect& area) : at_(at), area_(area) {
    block = in_picture(at, 0, area);
    reach = std::min(at.slice.level->MaxVmvR, 512);
  }

  const Picture* reference(int X, int refIdx) const override {
    return refIdx < std::ssize(at_.list(X)) ? at_.list(X)[refIdx].frame->output.picture.get() : nullptr;
  }

  std::array<Vector, 2> predictors(int X, int refIdx) const override {
    const Motion mvp = MotionNeighbours(at_, X, area_).predict(refIdx);
    return {{{mvp.x, mvp.y}, {mvp.x, mvp.y}}};
  }

  void predict(const BlockMotion& motion) const override {
    store(motion);
    predict_stored();
  }

  void predict_stored() const {
    with_sample_type(at_.slice.frame->output.picture->format(),
                     [&]<class Sample>(Sample) { predict_inter_area<Sample>(at_, area_, 1); });
  }

  // Returns the lists that it uses, as a Partition has them.
  uint8_t spell(const BlockMotion& motion, MacroblockHeader& mb, int mbPartIdx) const {
    store(motion);
    for (int X = 0; X < 2; ++X) {
      if (!motion.uses(X)) continue;
      const Vector mvd = motion.mv[X] - predictors(X, motion.ref_idx[X])[0];
      mb.ref_idx[X][mbPartIdx] = static_cast<uint8_t>(motion.ref_idx[X]);
      mb.mvd[X][mbPartIdx][0][0] = static_cast<int16_t>(mvd.x);
      mb.mvd[X][mbPartIdx][0][1] = static_cast<int16_t>(mvd.y);
    }
    return motion.uses(0) + 2 * motion.uses(1);
  }

 private:
  void store(const BlockMotion& motion) const {
    for (int X = 0; X < 2; ++X)
      set_motion(at_, X, area_, {motion.ref_idx[X], motion.mv[X].x, motion.mv[X].y});
  }

  const MbContext& at_;
  Rect area_;
};

// Looks Tables 7-13 to 7-18 up backwards.
void set_types(MacroblockHeader& mb, SliceType slice_type, int width, int height,
               const std::array<uint8_t, 4>& lists) {
  if (slice_type == SliceType::B && width == 2 && height == 2) mb.sub_mb_type = lists;
  for (mb.mb_type = 0;; ++mb.mb_type) {
    mb.interpret_types(slice_type);
    if (mb.partitions[0].width == width && mb.partitions[0].height == height &&
        std::ranges::equal(mb.parts(), std::span(lists).first(mb.NumMbPart), {}, &Partition::lists))
      return;
  }
}

}  // namespace

Partitioning search_partitions(const MbContext& at, const Judge& judge, int width, int height,
                               MotionHints& hints, Cost limit) {
  Partitioning result;
  std::array<uint8_t, 4> lists{};
  const int count = 16 / (width * height);
  for (int i = 0; i < count; ++i) {
    const Rect area{i * width % 4, i * width / 4 * height, width, height};
    const Model model(at, area);
    const Shortlist<BlockMotion> found = search_motion(judge, model, hints);
    Cost direct_cost = kUnaffordable;
    if (count == 4 && at.slice.type() == SliceType::B) {
      derive_direct_motion(at, area);
      model.predict_stored();
      direct_cost = judge.rough_distortion(0, model.block);
    }
    const Cost own_cost = found.cost() + judge.rough_cost(2);
    if (own_cost < direct_cost) lists[i] = model.spell(found.best(), result.header, i);
    result.cost += std::min(own_cost, direct_cost);
    if (result.cost >= limit) return result;
  }
  set_types(result.header, at.slice.type(), width, height, lists);
  return result;
}

MacroblockHeader with_skip_motion(const MbContext& at) {
  MacroblockHeader mb;
  if (at.slice.type() == SliceType::P) {
    const Motion skipped = p_skip_motion(at);
    Model(at, kWholeMacroblock).spell({{0, -1}, {{{skipped.x, skipped.y}, {}}}}, mb, 0);
  }
  mb.interpret_types(at.slice.type());
  return mb;
}

}  // namespace bitexact::h264
