#include "codec/hevc/decode/inter_prediction.h"

#include <optional>

#include "codec/hevc/kernels/inter.h"
#include "codec/picture/reference_window.h"

namespace bitexact::hevc {
namespace {

// 8.5.3.3.3.1 and 8.5.3.2.10: a block of one reference plane, with room around it for the filters that its
// fractions need.
template <class Sample>
[[gnu::always_inline]] inline Reference<Sample> reference_block(const Picture& reference, int cIdx,
                                                                const Rect& block, MotionVector mv,
                                                                Sample* scratch) {
  const bool luma = cIdx == 0;
  const int bits = luma ? 2 : 3;
  const int mvx = luma ? mv.x : (2 * mv.x) >> reference.format().shift_x(cIdx);
  const int mvy = luma ? mv.y : (2 * mv.y) >> reference.format().shift_y(cIdx);
  const int xFrac = mvx & ((1 << bits) - 1);
  const int yFrac = mvy & ((1 << bits) - 1);
  const int before = luma ? 3 : 1;
  const int left = xFrac != 0 ? before : 0;
  const int top = yFrac != 0 ? before : 0;
  const Rect area{block.x + (mvx >> bits) - left, block.y + (mvy >> bits) - top,
                  block.width + 2 * left + (left > 0), block.height + 2 * top + (top > 0)};
  const Plane<const Sample> window = reference_window(reference.plane<Sample>(cIdx), area, scratch);
  return {&window.at(left, top), window.stride, xFrac, yFrac};
}

// 8.5.3.3.4.3. There are none where they give what the default weighting gives.
std::optional<Weighting> explicit_weights(const SliceContext& s, const Motion& motion, int cIdx) {
  const PredWeightTable& table = s.sh.weights;
  const int unit = 1 << table.log2_denominator(cIdx);
  std::array<int, 2> w{unit, unit};
  std::array<int, 2> o{};
  for (int X = 0; X < 2; ++X) {
    if (!motion.uses(X)) continue;
    w[X] = table.weight(X, motion.ref_idx[X], cIdx);
    o[X] = table.offset(s.sps, X, motion.ref_idx[X], cIdx);
  }
  if (w[0] == unit && w[1] == unit && o[0] == 0 && o[1] == 0) return {};
  const int log2Wd = prediction_shift(s.sps.BitDepth(cIdx)) + table.log2_denominator(cIdx);
  if (motion.uses(0) && motion.uses(1)) return Weighting{w[0], w[1], (o[0] + o[1] + 1) << log2Wd, log2Wd + 1};
  const int X = motion.uses(1);
  return Weighting{w[X], 0, (2 * o[X] + 1) << (log2Wd - 1), log2Wd};
}

template <class Sample>
[[gnu::always_inline]] inline void predict_component(const SliceContext& s, const Rect& luma_block,
                                                     const Motion& motion, int cIdx) {
  Picture& current = s.picture.samples();
  const Rect block = current.format().in_plane(cIdx, luma_block);
  const std::optional<Weighting> weights =
      s.sh.weighted(s.pps) ? explicit_weights(s, motion, cIdx) : std::nullopt;
  // The mean of a block and itself is that block.
  const bool twice = !weights && motion.picture[0] == motion.picture[1] && motion.mv[0] == motion.mv[1];
  std::array<std::array<Sample, (kMaxBlock + 7) * (kMaxBlock + 7) + kVectorSlack>, 2> scratch;
  std::array<Reference<Sample>, 2> references;
  size_t count = 0;
  for (int X = twice; X < 2; ++X)
    if (motion.uses(X))
      references[count++] = reference_block(*s.references.list[X][motion.ref_idx[X]].picture->samples, cIdx,
                                            block, motion.mv[X], scratch[X].data());
  const Kernels<Sample>& kernels = s.picture.kernels->of<Sample>();
  (cIdx == 0 ? kernels.predict_luma : kernels.predict_chroma)(
      current.plane<Sample>(cIdx).window(block), {references.data(), count}, weights ? &*weights : nullptr,
      s.sps.BitDepth(cIdx));
}

}  // namespace

void predict_inter(const SliceContext& s, const Rect& block, const Motion& motion, int components) {
  with_sample_type(s.picture.samples().format(), [&]<class Sample>(Sample) {
    predict_component<Sample>(s, block, motion, 0);
    for (int cIdx = 1; cIdx < components; ++cIdx) predict_component<Sample>(s, block, motion, cIdx);
  });
}

}  // namespace bitexact::hevc
