#include "codec/hevc/decode/inter_prediction.h"

#include "codec/hevc/decode/inter_kernels.h"
#include "codec/picture/reference_window.h"

namespace bitexact::hevc {
namespace {

// A block of one reference plane, with room around it for the filters that its fractions need.
template <class Sample>
class ReferenceBlock {
 public:
  // 8.5.3.3.3.1 and 8.5.3.2.10
  ReferenceBlock(const Picture& reference, int cIdx, const Rect& block, MotionVector mv) : luma_(cIdx == 0) {
    const int bits = luma_ ? 2 : 3;
    const int mvx = luma_ ? mv.x : (2 * mv.x) >> reference.format().shift_x(cIdx);
    const int mvy = luma_ ? mv.y : (2 * mv.y) >> reference.format().shift_y(cIdx);
    xFrac_ = mvx & ((1 << bits) - 1);
    yFrac_ = mvy & ((1 << bits) - 1);
    const int before = luma_ ? 3 : 1;
    const int left = xFrac_ != 0 ? before : 0;
    const int top = yFrac_ != 0 ? before : 0;
    const Rect area{block.x + (mvx >> bits) - left, block.y + (mvy >> bits) - top,
                    block.width + 2 * left + (left > 0), block.height + 2 * top + (top > 0)};
    samples_ = reference_window(reference.plane<Sample>(cIdx), area, scratch_.data())
                   .window({left, top, block.width, block.height});
  }

  bool has_fraction() const { return xFrac_ != 0 || yFrac_ != 0; }
  const Plane<const Sample>& samples() const { return samples_; }

  void interpolate_to(Predicted<Sample>* to, int bitDepth) const {
    const auto with = [&]<size_t Taps>(Filter<Taps> (*filter_of)(int)) {
      const Filter<Taps> horizontal = xFrac_ != 0 ? filter_of(xFrac_) : Filter<Taps>{};
      const Filter<Taps> vertical = yFrac_ != 0 ? filter_of(yFrac_) : Filter<Taps>{};
      interpolate(samples_, xFrac_ != 0 ? &horizontal : nullptr, yFrac_ != 0 ? &vertical : nullptr, bitDepth,
                  to);
    };
    luma_ ? with(luma_filter) : with(chroma_filter);
  }

 private:
  bool luma_;
  int xFrac_;
  int yFrac_;
  Plane<const Sample> samples_;
  std::array<Sample, (kMaxBlock + 8) * (kMaxBlock + 8)> scratch_;
};

// 8.5.3.3.4.3. The default weighting of 8.5.3.3.4.2 is the case of weights 1 and offsets 0.
Weighting weighting(const SliceContext& s, const Motion& motion, int cIdx) {
  const bool explicit_weights = s.sh.weighted(s.pps);
  const PredWeightTable& table = s.sh.weights;
  const int log2Wd =
      prediction_shift(s.sps.BitDepth(cIdx)) + (explicit_weights ? table.log2_denominator(cIdx) : 0);
  const auto w = [&](int X) { return explicit_weights ? table.weight(X, motion.ref_idx[X], cIdx) : 1; };
  const auto o = [&](int X) {
    return explicit_weights ? table.offset(s.sps, X, motion.ref_idx[X], cIdx) : 0;
  };
  if (motion.uses(0) && motion.uses(1)) return {w(0), w(1), (o(0) + o(1) + 1) << log2Wd, log2Wd + 1};
  const int X = motion.uses(1);
  return {w(X), 0, (2 * o(X) + 1) << (log2Wd - 1), log2Wd};
}

template <class Sample>
void predict(const SliceContext& s, const Rect& luma_block, const Motion& motion, int cIdx) {
  Picture& current = s.picture.samples();
  const Rect block = current.format().in_plane(cIdx, luma_block);
  const Plane<Sample> to = current.plane<Sample>(cIdx).window(block);
  const int bitDepth = sizeof(Sample) == 1 ? 8 : s.sps.BitDepth(cIdx);
  const bool plain_single = !s.sh.weighted(s.pps) && motion.uses(0) != motion.uses(1);
  alignas(64) std::array<std::array<Predicted<Sample>, kMaxBlock * kMaxBlock>, 2> predicted;
  int count = 0;
  for (int X = 0; X < 2; ++X) {
    if (!motion.uses(X)) continue;
    const ReferenceBlock<Sample> reference(*s.references.list[X][motion.ref_idx[X]].picture->samples, cIdx,
                                           block, motion.mv[X]);
    if (plain_single && !reference.has_fraction()) return copy_samples(reference.samples(), to);
    reference.interpolate_to(predicted[count++].data(), bitDepth);
  }
  weigh(predicted[0].data(), predicted[count - 1].data(), weighting(s, motion, cIdx), bitDepth, to);
}

}  // namespace

void predict_inter(const SliceContext& s, const Rect& block, const Motion& motion, int cIdx) {
  with_sample_type(s.picture.samples().format(),
                   [&]<class Sample>(Sample) { predict<Sample>(s, block, motion, cIdx); });
}

}  // namespace bitexact::hevc
