#include "codec/h264/decode/macroblock_decoder.h"

#include <algorithm>

#include "codec/h264/decode/inter_prediction.h"
#include "codec/h264/decode/intra_prediction.h"
#include "codec/h264/decode/motion.h"
#include "codec/h264/decode/residual.h"

namespace bitexact::h264 {
namespace {

// Sets what neighbours and the deblocking filter read, but for motion and the modes of Intra_NxN.
void note_macroblock(const MbContext& at, const Macroblock& mb) {
  DecodedMb& state = at.state;
  const SliceHeader& h = at.slice.header;
  if (mb.intra()) state = {.slice = state.slice, .field = state.field};
  state.intra = mb.intra();
  state.transform_size_8x8_flag = mb.transform_size_8x8_flag;
  const unsigned by_blkIdx = mb.levels[0].coded;
  state.coded = (by_blkIdx & 0xc3c3) | (by_blkIdx & 0x0c0c) << 2 | (by_blkIdx & 0x3030) >> 2;
  state.disable_deblocking_filter_idc = h.disable_deblocking_filter_idc;
  state.FilterOffsetA = static_cast<int8_t>(2 * h.slice_alpha_c0_offset_div2);
  state.FilterOffsetB = static_cast<int8_t>(2 * h.slice_beta_offset_div2);
  const int QPY = mb.prediction == Prediction::pcm ? 0 : mb.QPY;
  for (int cIdx = 0; cIdx < 3; ++cIdx)
    state.qp[cIdx] = static_cast<int8_t>(component_qp(at.sps, *at.slice.pps, cIdx, QPY));
  state.intra_modes.fill(static_cast<uint8_t>(IntraMode::dc));
}

// 8.3.5
template <class Sample>
void place_pcm_samples(const MbContext& at, const Macroblock& mb) {
  for (int cIdx = 0; cIdx < at.sps.components(); ++cIdx) {
    const Plane<Sample> samples = at.samples<Sample>(cIdx);
    for (int y = 0; y < samples.height; ++y)
      std::copy_n(&mb.levels[cIdx].blocks[y * samples.width], samples.width, samples.row(y));
  }
}

// 8.3.1 and 8.3.2
template <class Sample>
void decode_intra_nxn(const MbContext& at, const Macroblock& mb, int cIdx) {
  const ComponentResidual<Sample> residual(at, mb, cIdx);
  for (int i = 0; i < (mb.transform_size_8x8_flag ? 4 : 16); ++i) {
    const Rect area = intra_block(i, mb.transform_size_8x8_flag);
    const IntraMode mode = coded_intra_mode(mb, i, predicted_intra_mode(at, area));
    set_intra_mode(at, area, mode);
    predict_intra<Sample>(at, cIdx, area, mode);
    residual.add_block(block_index(area.x, area.y), mode);
  }
}

template <class Sample>
void reconstruct(const MbContext& at, const Macroblock& mb) {
  if (mb.prediction == Prediction::pcm) return place_pcm_samples<Sample>(at, mb);
  if (!mb.intra()) {
    derive_motion(at, mb);
    predict_inter<Sample>(at, mb);
    if (mb.coded_block_pattern == 0) return;
  }
  if (mb.coded_block_pattern != mb.pattern_of_levels(at.sps))
    at.slice.diagnostics.lapse("7.4.5", "the coded block pattern {} includes blocks that have no levels",
                               mb.coded_block_pattern);
  for (int cIdx = 0; cIdx < at.sps.components(); ++cIdx) {
    const bool like_luma = cIdx < at.sps.luma_like_components();
    if (like_luma && mb.prediction == Prediction::intra_nxn) {
      decode_intra_nxn<Sample>(at, mb, cIdx);
      continue;
    }
    std::optional<IntraMode> mode;
    if (mb.intra()) {
      mode =
          like_luma ? kIntra16x16Modes[mb.Intra16x16PredMode] : kIntraChromaModes[mb.intra_chroma_pred_mode];
      predict_intra<Sample>(at, cIdx, kWholeMacroblock, *mode);
    }
    if (mb.levels[cIdx].coded != 0 || mb.levels[cIdx].dc_coded)
      ComponentResidual<Sample>(at, mb, cIdx).add_all(mode);
  }
}

}  // namespace

void decode_macroblock(const SliceContext& slice, const Macroblock& mb, SignTranslator* signs) {
  MbContext at(slice, mb.address, mb.mb_field_decoding_flag);
  at.signs = signs;
  note_macroblock(at, mb);
  with_sample_type(slice.frame->output.picture->format(),
                   [&]<class Sample>(Sample) { reconstruct<Sample>(at, mb); });
}

}  // namespace bitexact::h264
