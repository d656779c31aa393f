// macroblock_layer( ), under CAVLC and CABAC.
#pragma once

#include <algorithm>

#include "codec/coder/coder.h"
#include "codec/h264/syntax/cabac_elements.h"
#include "codec/h264/syntax/residual.h"

namespace bitexact::h264 {

// u(1) | ae(v)
template <class Coder>
void flag_or_ae(Coder& c, const SliceState& s, const Name& name, bool& value, int ctxIdx) {
  s.cabac ? c.ae_flag(name, value, ctxIdx) : c.u(name, 1, value);
}

// ue(v) | ae(v)
template <class Coder, class T, class Binarisation>
void ue_or_ae(Coder& c, const SliceState& s, const Name& name, T& value, const Range& range,
              Binarisation ae) {
  s.cabac ? c.element(name, value, range, ae) : c.ue(name, value, range);
}

// se(v) | ae(v)
template <class Coder, class T, class Binarisation>
void se_or_ae(Coder& c, const SliceState& s, const Name& name, T& value, const Range& range,
              Binarisation ae) {
  s.cabac ? c.element(name, value, range, ae) : c.se(name, value, range);
}

template <class Coder>
void pcm_samples(Coder& c, const SliceState& s, Macroblock& mb) {
  if (s.cabac) c.bits(1, 1);  // the arithmetic coder's last bit
  alignment_bits(c, "pcm_alignment_zero_bit", 0, Breach::lapse);
  for (int cIdx = 0; cIdx < s.sps->components(); ++cIdx) {
    const int count = s.sps->mb_width(cIdx) * s.sps->mb_height(cIdx);
    const int depth = s.sps->BitDepth(cIdx);
    mb.levels[cIdx].coded = 0xffff;
    for (int i = 0; i < count; ++i)
      c.u({cIdx == 0 ? "pcm_sample_luma" : "pcm_sample_chroma", cIdx == 2 ? count + i : i}, depth,
          mb.levels[cIdx].blocks[i], harmless({s.high_tools ? 0 : 1, (1 << depth) - 1}));
  }
  if (s.cabac) c.start_cabac();
}

template <class Coder>
void transform_size_8x8_flag(Coder& c, const SliceState& s, Macroblock& mb) {
  flag_or_ae(c, s, "transform_size_8x8_flag", mb.transform_size_8x8_flag,
             399 + s.left().transform_size_8x8_flag + s.above().transform_size_8x8_flag);
}

// 7.3.5.1 for intra macroblocks
template <class Coder>
void intra_mb_pred(Coder& c, const SliceState& s, Macroblock& mb) {
  const Clause clause(c, "7.4.5.1");
  const bool large = mb.transform_size_8x8_flag;
  const int blocks = mb.prediction != Prediction::intra_nxn ? 0 : large ? 4 : 16;
  for (int i = 0; i < blocks; ++i) {
    flag_or_ae(c, s, {large ? "prev_intra8x8_pred_mode_flag" : "prev_intra4x4_pred_mode_flag", i},
               mb.prev_intra_pred_mode_flag[i], 68);
    if (mb.prev_intra_pred_mode_flag[i]) continue;
    c.element(
        {large ? "rem_intra8x8_pred_mode" : "rem_intra4x4_pred_mode", i}, mb.rem_intra_pred_mode[i], {0, 7},
        [&](int v) { return s.cabac ? ae::rem_intra_pred_mode(c, v) : static_cast<int>(c.bits(3, v)); });
  }
  if (s.sps->subsampled_chroma())
    ue_or_ae(c, s, "intra_chroma_pred_mode", mb.intra_chroma_pred_mode, {0, 3},
             [&](int v) { return ae::intra_chroma_pred_mode(c, s, v); });
}

template <class Coder>
void ref_idx_lX(Coder& c, SliceState& s, Macroblock& mb, int X) {
  const int pictures = s.slice->header.lists[X].num_ref_idx_active_minus1 + 1;
  const int last = (s.position.mbaff && s.cursor.field ? 2 * pictures : pictures) - 1;
  if (last == 0 || (s.type == SliceType::P && mb.mb_type == kP8x8ref0)) return;
  for (int i = 0; i < mb.NumMbPart; ++i) {
    if (!mb.partitions[i].uses(X)) continue;
    c.element({X == 0 ? "ref_idx_l0" : "ref_idx_l1", i}, mb.ref_idx[X][i], {0, last}, [&](int v) -> int64_t {
      if (s.cabac) return ae::ref_idx(c, s, X, mb.partitions[i].area(), v);
      return last == 1 ? 1 - c.bits(1, 1 - v) : c.exp_golomb(v);  // te(v)
    });
  }
}

template <class Coder>
void mvd_lX(Coder& c, SliceState& s, Macroblock& mb, int X) {
  for (int i = 0; i < mb.NumMbPart; ++i) {
    const Partition& partition = mb.partitions[i];
    for (int j = 0; partition.uses(X) && j < partition.NumSubMbPart(); ++j)
      for (int compIdx = 0; compIdx < 2; ++compIdx)
        se_or_ae(c, s, {X == 0 ? "mvd_l0" : "mvd_l1", 4 * i + j, compIdx}, mb.mvd[X][i][j][compIdx],
                 signed_range(16),
                 [&](int v) { return ae::mvd(c, s, X, partition.sub_area(j), compIdx, v); });
  }
}

// 7.3.5.1 for inter macroblocks, and 7.3.5.2
template <class Coder>
void inter_mb_pred(Coder& c, SliceState& s, Macroblock& mb) {
  const Clause clause(c, mb.NumMbPart == 4 ? "7.4.5.2" : "7.4.5.1");
  if (mb.NumMbPart == 4) {
    for (int i = 0; i < 4; ++i)
      ue_or_ae(c, s, {"sub_mb_type", i}, mb.sub_mb_type[i], {0, s.type == SliceType::B ? 12 : 3},
               [&](int v) { return ae::sub_mb_type(c, s, v); });
    mb.interpret_types(s.type);
  }
  for (int X = 0; X < s.slice->list_count(); ++X) ref_idx_lX(c, s, mb, X);
  for (int X = 0; X < s.slice->list_count(); ++X) mvd_lX(c, s, mb, X);
}

template <class Coder>
void coded_block_pattern(Coder& c, SliceState& s, Macroblock& mb) {
  const int count = s.sps->subsampled_chroma() ? 48 : 16;
  c.element("coded_block_pattern", mb.coded_block_pattern, {0, count - 1}, [&](int v) -> int64_t {
    if (s.cabac) return ae::coded_block_pattern(c, s, v);
    // me(v): 9.1.2
    const uint8_t* patterns = kCodedBlockPattern[count == 48][!mb.intra()];
    const int64_t codeNum =
        c.exp_golomb(Coder::kFills ? 0 : std::find(patterns, patterns + count, v) - patterns);
    if (codeNum >= count) return codeNum;
    return CodedBlockPatternProbe::read({0, count - 1}, patterns[codeNum], count == 48, !mb.intra(), codeNum);
  });
}

template <class Coder>
void mb_qp_delta(Coder& c, const SliceState& s, Macroblock& mb) {
  const int offset = s.sps->QpBdOffset(0);
  se_or_ae(c, s, "mb_qp_delta", mb.mb_qp_delta, {-(26 + offset / 2), 25 + offset / 2},
           [&](int v) { return ae::mb_qp_delta(c, s, v); });
  const int sum = s.cursor.QPY + mb.mb_qp_delta;
  probe::Points<probe::kH264, probe::Kind::clip, "QPY, which wraps", "below|above">::reach_if(
      sum < -offset || sum > 51, sum > 51);
  if (mb.mb_qp_delta != 0) mb.QPY = (sum + 52 + 2 * offset) % (52 + offset) - offset;
}

// 7.3.5
template <class Coder>
void macroblock_layer(Coder& c, SliceState& s, Macroblock& mb) {
  const Clause clause(c, "7.4.5");
  ue_or_ae(c, s, "mb_type", mb.mb_type, {0, first_intra_mb_type(s.type) + kIPcm},
           [&](int v) { return ae::mb_type(c, s, v); });
  mb.interpret_types(s.type);
  if (mb.prediction == Prediction::pcm) return pcm_samples(c, s, mb);
  if (s.pps->transform_8x8_mode_flag && mb.prediction == Prediction::intra_nxn)
    transform_size_8x8_flag(c, s, mb);
  mb.intra() ? intra_mb_pred(c, s, mb) : inter_mb_pred(c, s, mb);
  if (mb.prediction != Prediction::intra_16x16) {
    coded_block_pattern(c, s, mb);
    if (mb.coded_block_pattern == 0) return;
    if (mb.CodedBlockPatternLuma() > 0 && s.pps->transform_8x8_mode_flag && !mb.intra() &&
        mb.no_partition_below_8x8(*s.sps))
      transform_size_8x8_flag(c, s, mb);
  } else if (mb.CodedBlockPatternChroma() != 0 && !s.sps->subsampled_chroma()) {
    invalid("7.4.5", "mb_type {} has chroma blocks, which this chroma format lacks", mb.mb_type);
  }
  mb_qp_delta(c, s, mb);
  residual(c, s, mb);
}

}  // namespace bitexact::h264
