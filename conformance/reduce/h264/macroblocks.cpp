#include "conformance/reduce/h264/macroblocks.h"

#include <algorithm>

#include "codec/h264/decode/intra_prediction.h"
#include "codec/h264/syntax/macroblock_layer.h"

namespace bitexact::h264 {
namespace {

constexpr int kIntra16x16Dc = 2;   // Table 8-4
constexpr int kPreviousQp = -128;  // in place of a QPY that need not be kept

// Tables 7-13 to 7-18: the types that predict from list 0 alone, for a whole, two rows, two columns and four.
constexpr uint8_t kBTypes[] = {1, 4, 5, kB8x8};
constexpr uint8_t kBSubTypes[] = {1, 4, 5, 10};

void predict_from_list_0(Macroblock& mb, SliceType type, bool whole) {
  const Partition& first = mb.partitions[0];
  const int shape = whole ? 0 : (first.height < 4) + 2 * (first.width < 4);
  mb.mb_type = type == SliceType::B ? kBTypes[shape] : shape;
  for (int i = 0; i < 4; ++i) {
    const int sub_shape = (mb.partitions[i].sub_height < 2) + 2 * (mb.partitions[i].sub_width < 2);
    mb.sub_mb_type[i] = type == SliceType::B ? kBSubTypes[sub_shape] : sub_shape;
  }
  mb.interpret_types(type);
}

bool any_level(std::span<const int32_t> levels) {
  return std::ranges::any_of(levels, [](int32_t level) { return level != 0; });
}

void note_coded_blocks(Macroblock& mb, const Sps& sps) {
  for (int cIdx = 0; cIdx < 3; ++cIdx) {
    Levels& levels = mb.levels[cIdx];
    const int step = mb.transform_size_8x8_flag && cIdx < sps.luma_like_components() ? 4 : 1;
    levels.dc_coded = any_level(levels.dc);
    levels.coded = 0;
    for (int blkIdx = 0; blkIdx < 16; blkIdx += step)
      if (any_level({levels.block(blkIdx), size_t{16} * step})) levels.coded |= ((1 << step) - 1) << blkIdx;
  }
}

// A mode whose neighbours have gone becomes DC.
void mend_intra_modes(const SliceContext& slice, Macroblock& mb) {
  const MbContext at(slice, mb.address, mb.mb_field_decoding_flag);
  const IntraBorder whole = intra_border(at, kWholeMacroblock);
  if (!whole.allows(kIntraChromaModes[mb.intra_chroma_pred_mode])) mb.intra_chroma_pred_mode = 0;
  if (mb.prediction == Prediction::intra_16x16) {
    if (!whole.allows(kIntra16x16Modes[mb.Intra16x16PredMode])) mb.Intra16x16PredMode = kIntra16x16Dc;
    return;
  }
  for (int i = 0; i < (mb.transform_size_8x8_flag ? 4 : 16); ++i) {
    const Rect area = intra_block(i, mb.transform_size_8x8_flag);
    const IntraMode predicted = predicted_intra_mode(at, area);
    if (!intra_border(at, area).allows(coded_intra_mode(mb, i, predicted))) {
      mb.prev_intra_pred_mode_flag[i] = predicted == IntraMode::dc;
      mb.rem_intra_pred_mode[i] = predicted < IntraMode::dc ? 1 : 2;
    }
    set_intra_mode(at, area, coded_intra_mode(mb, i, predicted));
  }
}

}  // namespace

Macroblock MacroblockEditor::plain(bool intra) const {
  Macroblock mb;
  mb.QPY = kPreviousQp;
  mb.mb_skip_flag = !intra && slice_.type() != SliceType::I;
  mb.mb_type = first_intra_mb_type(slice_.type()) + 1 + kIntra16x16Dc;
  mb.interpret_types(slice_.type());
  return mb;
}

Macroblock MacroblockEditor::edited(const SourceMacroblock& source) {
  Macroblock mb = source.mb;
  if (edit_.takes(Part::blocks) || mb.mb_skip_flag || (!mb.intra() && slice_.type() == SliceType::I) ||
      (mb.prediction == Prediction::pcm && edit_.drops("pcm")))
    return plain(false);
  if (mb.prediction == Prediction::pcm) {
    for (int cIdx = 0; cIdx < sps_.components(); ++cIdx)
      for (int32_t& sample : mb.levels[cIdx].blocks) sample &= (1 << sps_.BitDepth(cIdx)) - 1;
    return mb;
  }
  if (source.ChromaArrayType != sps_.ChromaArrayType()) {
    mb.levels[1] = mb.levels[2] = {};
    if (!sps_.subsampled_chroma()) mb.intra_chroma_pred_mode = 0;
  }
  mb.transform_size_8x8_flag &= slice_.pps->transform_8x8_mode_flag;
  mb.intra() ? edit_intra(mb) : edit_inter(mb, source.slice_type);
  edit_levels(mb);
  if (mb.QPY != QPY_ && edit_.drops("qp")) mb.QPY = kPreviousQp;
  return mb;
}

void MacroblockEditor::edit_intra(Macroblock& mb) {
  if (mb.prediction == Prediction::intra_nxn && edit_.drops("intra-nxn")) {
    mb.prediction = Prediction::intra_16x16;
    mb.Intra16x16PredMode = kIntra16x16Dc;
    mb.transform_size_8x8_flag = false;
    for (Levels& levels : std::span(mb.levels).first(sps_.luma_like_components()))
      for (int blkIdx = 0; blkIdx < 16; ++blkIdx) levels.dc[blkIdx] = std::exchange(*levels.block(blkIdx), 0);
  }
  const auto flags = std::span(mb.prev_intra_pred_mode_flag).first(mb.transform_size_8x8_flag ? 4 : 16);
  const bool directed = mb.prediction == Prediction::intra_nxn ? std::ranges::count(flags, false) > 0
                                                               : mb.Intra16x16PredMode != kIntra16x16Dc;
  if ((directed || mb.intra_chroma_pred_mode != 0) && edit_.drops("intra-modes")) {
    std::ranges::fill(flags, true);
    mb.Intra16x16PredMode = kIntra16x16Dc;
    mb.intra_chroma_pred_mode = 0;
  }
}

void MacroblockEditor::edit_inter(Macroblock& mb, SliceType source_type) {
  const bool whole = mb.NumMbPart > 1 && edit_.drops("partitions");
  if (whole || source_type != slice_.type()) predict_from_list_0(mb, slice_.type(), whole);
  for (int X = 0; X < 2; ++X) {
    for (int i = 0; i < 4; ++i) {
      const bool used = i < mb.NumMbPart && mb.partitions[i].uses(X);
      if (!used) mb.ref_idx[X][i] = 0;
      for (int j = 0; j < 4; ++j) {
        int16_t* mvd = mb.mvd[X][i][j];
        if (!used || j >= mb.partitions[i].NumSubMbPart() ||
            ((mvd[0] | mvd[1]) != 0 && edit_.drops("motion")))
          mvd[0] = mvd[1] = 0;
      }
    }
  }
}

void MacroblockEditor::edit_levels(Macroblock& mb) {
  for (int cIdx = 0; cIdx < 3; ++cIdx) {
    Levels& levels = mb.levels[cIdx];
    if (levels.coded == 0 && !levels.dc_coded) continue;
    if (edit_.drops(cIdx == 0 ? "luma-residual" : "chroma-residual")) levels = {};
    for (const std::span<int32_t> list : {std::span<int32_t>(levels.dc), std::span<int32_t>(levels.blocks)})
      for (int32_t& level : list)
        if (level != 0) level = edit_.level(level);
  }
}

// Sets the elements that follow from the rest. A macroblock keeps its QP, whatever went before it.
void MacroblockEditor::settle(Macroblock& mb, int previous_QPY) const {
  const int first_intra = first_intra_mb_type(slice_.type());
  if (mb.prediction == Prediction::pcm) {
    mb.mb_type = first_intra + kIPcm;
  } else {
    if (!mb.intra() && !mb.no_partition_below_8x8(sps_)) mb.transform_size_8x8_flag = false;
    note_coded_blocks(mb, sps_);
    mb.coded_block_pattern = mb.pattern_of_levels(sps_);
    if (!mb.intra() && mb.CodedBlockPatternLuma() == 0) mb.transform_size_8x8_flag = false;
  }
  if (mb.prediction == Prediction::intra_nxn) mb.mb_type = first_intra + kINxN;
  if (mb.prediction == Prediction::intra_16x16)
    mb.mb_type = first_intra + 1 + mb.Intra16x16PredMode + 4 * mb.CodedBlockPatternChroma() +
                 (mb.CodedBlockPatternLuma() > 0 ? 12 : 0);
  for (int X = 0; X < slice_.list_count(); ++X) {
    const int pictures = slice_.header.lists[X].num_ref_idx_active_minus1 + 1;
    const int last = (slice_.MbaffFrameFlag() && mb.mb_field_decoding_flag ? 2 * pictures : pictures) - 1;
    for (uint8_t& ref_idx : mb.ref_idx[X]) ref_idx = std::min<int>(ref_idx, last);
  }
  const bool has_delta = mb.coded_block_pattern != 0 || mb.prediction == Prediction::intra_16x16;
  const int offset = sps_.QpBdOffset(0);
  mb.QPY = has_delta && mb.QPY != kPreviousQp ? std::max(mb.QPY, -offset) : previous_QPY;
  const int half = 26 + offset / 2;
  mb.mb_qp_delta = static_cast<int8_t>((mb.QPY - previous_QPY + 3 * half) % (2 * half) - half);
}

// 7.4.4, for a pair of skipped macroblocks.
bool MacroblockEditor::inferred_field(int address) const {
  const MbContext at(builder_.decoder.slice_context(), address, false);
  const DecodedMb& left = *at.neighbours.left_unit;
  return left.available() ? left.field : at.neighbours.above_unit->field;
}

void MacroblockEditor::decode(int address, std::span<Macroblock> mbs) {
  const auto coded = std::ranges::find(mbs, false, &Macroblock::mb_skip_flag);
  const bool field = !slice_.MbaffFrameFlag() ? slice_.header.field_pic_flag
                     : coded == mbs.end()     ? inferred_field(address)
                                              : std::ranges::any_of(mbs, &Macroblock::mb_field_decoding_flag);
  int previous_QPY = QPY_;
  for (Macroblock& mb : mbs) {
    mb.address = address++;
    mb.mb_field_decoding_flag = field;
    if (mb.intra() && mb.prediction != Prediction::pcm)
      mend_intra_modes(builder_.decoder.slice_context(), mb);
    settle(mb, previous_QPY);
    previous_QPY = mb.QPY;
    builder_.decoder.macroblock(mb);
  }
  QPY_ = previous_QPY;
}

void MacroblockEditor::add(int address, std::span<const SourceMacroblock* const> sources, bool ends_slice) {
  std::vector<Macroblock> mbs;
  for (const SourceMacroblock* source : sources)
    mbs.push_back(source != nullptr ? edited(*source) : plain(false));
  try {
    decode(address, mbs);
  } catch (const Error&) {
    // Its reference picture has gone, or a vector or a sum has left its range.
    std::ranges::fill(mbs, plain(true));
    decode(address, mbs);
  }
  for (Macroblock& mb : mbs) {
    mb.end_of_slice_flag = ends_slice && &mb == &mbs.back();
    builder_.writer.macroblock(mb);
  }
}

}  // namespace bitexact::h264
