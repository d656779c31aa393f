// The syntax of inter prediction units.
#pragma once

#include <cstdlib>

#include "codec/cabac/binarisation.h"
#include "codec/hevc/syntax/syntax_state.h"

namespace bitexact::hevc {

// 7.3.8.9
template <class Coder>
void mvd_coding(Coder& c, MotionVector& mvd) {
  const Clause clause(c, "7.4.9.9");
  std::array<int, 2> value = {mvd.x, mvd.y};
  std::array<bool, 2> greater0 = {value[0] != 0, value[1] != 0};
  std::array<bool, 2> greater1 = {std::abs(value[0]) > 1, std::abs(value[1]) > 1};
  for (int i = 0; i < 2; ++i)
    c.ae_flag({"abs_mvd_greater0_flag", i}, greater0[i], ctx::abs_mvd_greater0_flag);
  for (int i = 0; i < 2; ++i)
    if (greater0[i]) c.ae_flag({"abs_mvd_greater1_flag", i}, greater1[i], ctx::abs_mvd_greater1_flag);
  for (int i = 0; i < 2; ++i) {
    if (!greater0[i]) continue;
    int abs_mvd_minus2 = greater1[i] ? std::abs(value[i]) - 2 : -1;
    if (greater1[i])
      c.element({"abs_mvd_minus2", i}, abs_mvd_minus2, {0, 32766},
                [&](int v) { return bypass_exp_golomb(c, v, 1); });
    bool negative = value[i] < 0;
    c.element({"mvd_sign_flag", i}, negative, {abs_mvd_minus2 == 32766, 1},
              [&](bool v) { return c.bypass(v); });
    value[i] = negative ? -(abs_mvd_minus2 + 2) : abs_mvd_minus2 + 2;
  }
  mvd = {static_cast<int16_t>(value[0]), static_cast<int16_t>(value[1])};
}

// A truncated unary value whose first `contexts` bins each have a context; the rest are bypass bins.
template <class Coder>
void candidate_index(Coder& c, const Name& name, uint8_t& index, int cMax, int ctxIdxOffset, int contexts) {
  if (cMax == 0) return;
  c.element(name, index, {0, cMax}, [&](int v) {
    const int start =
        truncated_unary(c, v, std::min(cMax, contexts), [&](int binIdx) { return ctxIdxOffset + binIdx; });
    return start < contexts ? start : start + bypass_truncated_unary(c, v - start, cMax - start);
  });
}

// 7.3.8.6
template <class Coder>
void prediction_unit(TreeSyntax<Coder>& s, CodingUnit& cu, int partIdx) {
  Coder& c = s.c;
  const Clause clause(c, "7.4.9.6");
  PredictionUnit& pu = cu.prediction_units[partIdx];
  if (cu.CuPredMode == MODE_SKIP)
    pu.merge_flag = true;
  else
    c.ae_flag("merge_flag", pu.merge_flag, ctx::merge_flag);
  if (pu.merge_flag)
    return candidate_index(c, "merge_idx", pu.merge_idx, s.sh.MaxNumMergeCand() - 1, ctx::merge_idx, 1);

  if (s.sh.slice_type == kSliceB) {
    const bool may_be_bi = cu.log2CbSize > 3 || cu.part_mode == PART_2Nx2N;  // not 8x4 or 4x8
    const int CtDepth = s.sps.CtbLog2SizeY() - cu.log2CbSize;
    c.element("inter_pred_idc", pu.inter_pred_idc, {PRED_L0, may_be_bi ? PRED_BI : PRED_L1},
              [&](int v) -> int {
                if (may_be_bi && c.bin(ctx::inter_pred_idc + CtDepth, v == PRED_BI)) return PRED_BI;
                return c.bin(ctx::inter_pred_idc + 4, v == PRED_L1);
              });
  }
  for (int X = 0; X < 2; ++X) {
    if (!pu.uses_list(X)) continue;
    candidate_index(c, X == 0 ? "ref_idx_l0" : "ref_idx_l1", pu.ref_idx[X], s.sh.num_ref_idx_active_minus1[X],
                    ctx::ref_idx, 2);
    if (X == 0 || !s.sh.mvd_l1_zero_flag || pu.inter_pred_idc != PRED_BI) mvd_coding(c, pu.mvd[X]);
    c.ae_flag(X == 0 ? "mvp_l0_flag" : "mvp_l1_flag", pu.mvp_flag[X], ctx::mvp_flag);
  }
}

}  // namespace bitexact::hevc
