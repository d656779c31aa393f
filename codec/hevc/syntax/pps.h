#pragma once

#include <array>
#include <vector>

#include "codec/hevc/syntax/sps.h"

namespace bitexact::hevc {

struct PpsRangeExtension {
  int log2_max_transform_skip_block_size_minus2 = 0;
  bool cross_component_prediction_enabled_flag = false;
  bool chroma_qp_offset_list_enabled_flag = false;
  int diff_cu_chroma_qp_offset_depth = 0;
  int chroma_qp_offset_list_len_minus1 = 0;
  std::array<int, 6> cb_qp_offset_list{};
  std::array<int, 6> cr_qp_offset_list{};
  int log2_sao_offset_scale_luma = 0;
  int log2_sao_offset_scale_chroma = 0;

  bool operator==(const PpsRangeExtension&) const = default;
};

struct Pps {
  int pps_pic_parameter_set_id = 0;
  int pps_seq_parameter_set_id = 0;
  bool dependent_slice_segments_enabled_flag = false;
  bool output_flag_present_flag = false;
  int num_extra_slice_header_bits = 0;
  bool sign_data_hiding_enabled_flag = false;
  bool cabac_init_present_flag = false;
  std::array<int, 2> num_ref_idx_default_active_minus1{};
  int init_qp_minus26 = 0;
  bool constrained_intra_pred_flag = false;
  bool transform_skip_enabled_flag = false;
  bool cu_qp_delta_enabled_flag = false;
  int diff_cu_qp_delta_depth = 0;
  int pps_cb_qp_offset = 0;
  int pps_cr_qp_offset = 0;
  bool pps_slice_chroma_qp_offsets_present_flag = false;
  bool weighted_pred_flag = false;
  bool weighted_bipred_flag = false;
  bool transquant_bypass_enabled_flag = false;
  bool tiles_enabled_flag = false;
  bool entropy_coding_sync_enabled_flag = false;
  int num_tile_columns_minus1 = 0;
  int num_tile_rows_minus1 = 0;
  bool uniform_spacing_flag = true;
  std::vector<int> column_width_minus1;
  std::vector<int> row_height_minus1;
  bool loop_filter_across_tiles_enabled_flag = true;
  bool pps_loop_filter_across_slices_enabled_flag = false;
  bool deblocking_filter_control_present_flag = false;
  bool deblocking_filter_override_enabled_flag = false;
  bool pps_deblocking_filter_disabled_flag = false;
  int pps_beta_offset_div2 = 0;
  int pps_tc_offset_div2 = 0;
  bool pps_scaling_list_data_present_flag = false;
  ScalingListData scaling_lists = default_scaling_lists();
  bool lists_modification_present_flag = false;
  int log2_parallel_merge_level_minus2 = 0;
  bool slice_segment_header_extension_present_flag = false;
  Extensions extensions;
  PpsRangeExtension range;

  bool operator==(const Pps&) const = default;
};

// The SPS under which the most PPSs are valid. A PPS may arrive before its own SPS, or outlive it, so it is
// read against this one, and checked against its own when it becomes active.
const Sps& widest_sps();

// 7.3.2.3. The SPS bears on ranges only, never on which elements are present.
void pic_parameter_set_rbsp(HeaderCoder& c, Pps& pps, const Sps& sps);
// Checks the ranges of a PPS against the SPS under which it becomes active.
void check_pps(Pps pps, const Sps& sps, Diagnostics& diagnostics);

}  // namespace bitexact::hevc
