// The picture parameter set.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "codec/h264/syntax/sps.h"

namespace bitexact::h264 {

struct Pps {
  // Whether the slice groups grow with slice_group_change_cycle.
  bool changing_slice_groups() const {
    return num_slice_groups_minus1 > 0 && slice_group_map_type >= 3 && slice_group_map_type <= 5;
  }
  int SliceGroupChangeRate() const { return slice_group_change_rate_minus1 + 1; }

  bool operator==(const Pps&) const = default;

  int pic_parameter_set_id = 0;
  int seq_parameter_set_id = 0;
  bool entropy_coding_mode_flag = false;
  bool bottom_field_pic_order_in_frame_present_flag = false;
  int num_slice_groups_minus1 = 0;
  int slice_group_map_type = 0;
  std::array<int, 8> run_length_minus1{};
  std::array<int, 8> top_left{};
  std::array<int, 8> bottom_right{};
  bool slice_group_change_direction_flag = false;
  int slice_group_change_rate_minus1 = 0;
  int pic_size_in_map_units_minus1 = 0;
  std::vector<uint8_t> slice_group_id;
  std::array<int, 2> num_ref_idx_default_active_minus1{};
  bool weighted_pred_flag = false;
  int weighted_bipred_idc = 0;
  int pic_init_qp_minus26 = 0;
  int pic_init_qs_minus26 = 0;
  int chroma_qp_index_offset = 0;
  bool deblocking_filter_control_present_flag = false;
  bool constrained_intra_pred_flag = false;
  bool redundant_pic_cnt_present_flag = false;
  bool more_rbsp_data = false;  // whether the elements below are present
  bool transform_8x8_mode_flag = false;
  bool pic_scaling_matrix_present_flag = false;
  ScalingLists scaling_lists;
  int second_chroma_qp_index_offset = 0;
};

// 7.3.2.2. `sps` is the one that the PPS names.
void pic_parameter_set_rbsp(HeaderCoder& c, Pps& pps, const Sps& sps);

}  // namespace bitexact::h264
