// The context variables of slice data, in one array.
#pragma once

#include <array>

#include "codec/cabac/context.h"

namespace bitexact::hevc {

// Where each syntax element's contexts start (Table 9-4).
namespace ctx {
enum Offset : int {
  sao_merge_flag = 0,
  sao_type_idx = sao_merge_flag + 1,
  split_cu_flag = sao_type_idx + 1,
  cu_transquant_bypass_flag = split_cu_flag + 3,
  cu_skip_flag = cu_transquant_bypass_flag + 1,
  pred_mode_flag = cu_skip_flag + 3,
  part_mode = pred_mode_flag + 1,
  prev_intra_luma_pred_flag = part_mode + 4,
  intra_chroma_pred_mode = prev_intra_luma_pred_flag + 1,
  rqt_root_cbf = intra_chroma_pred_mode + 1,
  merge_flag = rqt_root_cbf + 1,
  merge_idx = merge_flag + 1,
  inter_pred_idc = merge_idx + 1,
  ref_idx = inter_pred_idc + 5,
  mvp_flag = ref_idx + 2,
  split_transform_flag = mvp_flag + 1,
  cbf_luma = split_transform_flag + 3,
  cbf_chroma = cbf_luma + 2,
  abs_mvd_greater0_flag = cbf_chroma + 5,
  abs_mvd_greater1_flag = abs_mvd_greater0_flag + 1,
  cu_qp_delta_abs = abs_mvd_greater1_flag + 1,
  transform_skip_flag = cu_qp_delta_abs + 2,
  last_sig_coeff_x_prefix = transform_skip_flag + 2,
  last_sig_coeff_y_prefix = last_sig_coeff_x_prefix + 18,
  coded_sub_block_flag = last_sig_coeff_y_prefix + 18,
  sig_coeff_flag = coded_sub_block_flag + 4,
  coeff_abs_level_greater1_flag = sig_coeff_flag + 44,
  coeff_abs_level_greater2_flag = coeff_abs_level_greater1_flag + 24,
  explicit_rdpcm_flag = coeff_abs_level_greater2_flag + 6,
  explicit_rdpcm_dir_flag = explicit_rdpcm_flag + 2,
  cu_chroma_qp_offset_flag = explicit_rdpcm_dir_flag + 2,
  cu_chroma_qp_offset_idx = cu_chroma_qp_offset_flag + 1,
  log2_res_scale_abs_plus1 = cu_chroma_qp_offset_idx + 1,
  res_scale_sign_flag = log2_res_scale_abs_plus1 + 8,
  same_sign_flag = res_scale_sign_flag + 2,  // of the variant same-sign
  count = same_sign_flag + 4,
};
}  // namespace ctx

// What wavefronts and dependent slice segments save and restore (9.3.2.4).
struct EntropyState {
  std::array<Context, ctx::count> contexts;
  std::array<int, 4> StatCoeff{};
};

using InitValueProbe = probe::Table<probe::kHevc, "initValue", "context 0..172", "initType 0..2">;
static_assert(ctx::same_sign_flag == 173);

// 9.3.2.2

EntropyState initial_entropy_state(int initType, int SliceQpY);

}  // namespace bitexact::hevc
