#include "codec/h264/variants/sign_translator.h"

#include "codec/h264/decode/macroblock_decoder.h"
#include "codec/h264/variants/sign_estimate.h"
#include "codec/h264/variants/sign_predict.h"

namespace bitexact::h264 {
namespace {

// `first` is the block's first sample. The two steps lead along the side and into the block.
template <int N, class Sample>
[[gnu::always_inline]] inline void gather(Side<N>& side, const Sample* first, ptrdiff_t along,
                                          ptrdiff_t inward, bool has_corner, int grey) {
  for (int depth = 1; depth <= 2; ++depth) {
    std::array<int16_t, N + 2>& line = depth == 1 ? side.near : side.far;
    line[0] = static_cast<int16_t>(has_corner ? first[-along - depth * inward] : grey);
    for (int i = 0; i < N; ++i)
      line[i + 1] = static_cast<int16_t>(side.available ? first[i * along - depth * inward] : grey);
    line[N + 1] = line[N];
  }
  for (int depth = 0; depth < 2; ++depth)
    for (int i = 0; i < N; ++i)
      side.predicted[depth][i] = static_cast<int16_t>(first[i * along + depth * inward]);
}

template <int N>
SignBlock<N> sign_block(const MbContext& at, const Macroblock& mb, int blkIdx) {
  SignBlock<N> block;
  block.bit_depth = at.sps.BitDepth(0);
  block.intra = mb.intra();
  block.field = at.state.field;
  block.qP = mb.QPY + at.sps.QpBdOffset(0);
  block.level_scale = at.slice.level_scale.table(N, !mb.intra(), at.plane_of(0), block.qP % 6);

  const bool intra_only = mb.intra() && at.slice.pps->constrained_intra_pred_flag;
  const auto usable = [&](const DecodedMb* other) {
    return other->available() && (other->intra || !intra_only);
  };
  const int x = 4 * block_x(blkIdx);
  const int y = 4 * block_y(blkIdx);
  Side<N>& top = block.sides[0];
  Side<N>& left = block.sides[1];
  top.available = y > 0 || usable(at.neighbours.above);
  left.available = x > 0 || usable(at.neighbours.left_unit);
  const bool has_corner = x + y > 0 ? top.available && left.available : usable(at.neighbours.above_left().mb);
  with_sample_type(at.slice.frame->output.picture->format(), [&]<class Sample>(Sample) {
    const Plane<Sample> samples = at.samples<Sample>(0);
    const int grey = 1 << (block.bit_depth - 1);
    gather(top, &samples.at(x, y), 1, samples.stride, has_corner, grey);
    gather(left, &samples.at(x, y), samples.stride, 1, has_corner, grey);
  });
  return block;
}

void translate(const MbContext& at, const Macroblock& mb, int blkIdx, Variants variants,
               Translation translation, int32_t* levels) {
  if (!predicts_signs(variants) || !signs_can_be_predicted(at.slice, mb.QPY)) return;
  const auto with = [&]<int N>(const SignBlock<N>& block) {
    variants.has(Variant::sign_estimate) ? SignEstimator<N>::toggle(block, levels)
                                         : predict_signs(block, translation, levels);
  };
  mb.transform_size_8x8_flag ? with(sign_block<8>(at, mb, blkIdx)) : with(sign_block<4>(at, mb, blkIdx));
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
