#include "codec/h264/variants/sign_translator.h"

#include "codec/h264/decode/macroblock_decoder.h"
#include "codec/h264/variants/sign_estimate.h"
#include "codec/h264/variants/sign_predict.h"

namespace bitexact::h264 {
namespace {

[[gnu::always_inline]] inline SidesAvailable available_sides(const MbContext& at, const Macroblock& mb, int x,
                                                             int y) {
  const bool intra_only = mb.intra() && at.slice.pps->constrained_intra_pred_flag;
  const auto usable = [&](const DecodedMb* other) {
    return other->available() && (other->intra || !intra_only);
  };
  // Asking this first spares a branch on the block's place, which is hard to predict.
  const bool corner = usable(at.neighbours.above_left().mb);
  if (corner && usable(at.neighbours.above) && usable(at.neighbours.left_unit)) return {true, true, true};
  const bool top = usable(at.neighbours.above) || y > 0;
  const bool left = usable(at.neighbours.left_unit) || x > 0;
  return {top, left, x + y > 0 ? top && left : corner};
}

template <int N, class Sample>
void translate_block(const MbContext& at, const Macroblock& mb, int blkIdx, Variants variants,
                     Translation translation, int32_t* levels) {
  const int qP = mb.QPY + at.sps.QpBdOffset(0);
  const BlockScaling<N> scaling{at.sps.BitDepth(0), at.state.field, qP,
                                at.slice.level_scale.table(N, !mb.intra(), at.plane_of(0), qP % 6)};
  const int x = 4 * block_x(blkIdx);
  const int y = 4 * block_y(blkIdx);
  const Plane<Sample> samples = at.samples<Sample>(0).window({x, y, N, N});
  const SidesAvailable available = available_sides(at, mb, x, y);
  if (variants.has(Variant::sign_predict))
    return predict_signs<N>({scaling, sides_of<N>(samples, available, scaling.bit_depth)}, translation,
                            levels);
  const Kernels<Sample>& kernels = at.slice.kernels->of<Sample>();
  std::array<int16_t, 2 * N> gaps;
  kernels.find_gaps(samples, available, scaling.bit_depth, gaps.data());
  SignEstimator<N>(scaling, gaps.data(), levels, kernels.significant_levels(levels, N * N)).toggle(levels);
}

void translate(const MbContext& at, const Macroblock& mb, int blkIdx, Variants variants,
               Translation translation, int32_t* levels) {
  if (!predicts_signs(variants) || !signs_can_be_predicted(at.slice, mb.QPY)) return;
  with_sample_type(at.slice.frame->output.picture->format(), [&]<class Sample>(Sample) {
    if (mb.transform_size_8x8_flag)
      translate_block<8, Sample>(at, mb, blkIdx, variants, translation, levels);
    else
      translate_block<4, Sample>(at, mb, blkIdx, variants, translation, levels);
  });
}

}  // namespace

void spell_signs(const MbContext& at, const Macroblock& mb, int blkIdx, Variants to, int32_t* levels) {
  translate(at, mb, blkIdx, to, Translation::to_differences, levels);
}

void decode_and_respell(const SliceContext& slice, Macroblock& mb, Variants from, Variants to) {
  SignTranslator signs(from, to, mb.levels[0]);
  decode_macroblock(slice, mb, predicts_signs(from) || predicts_signs(to) ? &signs : nullptr);
}

const int32_t* SignTranslator::true_levels(const MbContext& at, const Macroblock& mb, int blkIdx) {
  const int32_t* coded = mb.levels[0].block(blkIdx);
  mb.transform_size_8x8_flag ? std::copy_n(coded, 64, levels_.data())
                             : std::copy_n(coded, 16, levels_.data());
  translate(at, mb, blkIdx, from_, Translation::to_signs, levels_.data());
  if (respelled_ != nullptr) {
    std::copy_n(levels_.data(), mb.transform_size_8x8_flag ? 64 : 16, respelled_->block(blkIdx));
    spell_signs(at, mb, blkIdx, to_, respelled_->block(blkIdx));
  }
  return levels_.data();
}

}  // namespace bitexact::h264
