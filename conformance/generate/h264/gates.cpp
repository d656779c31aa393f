#include "conformance/generate/h264/gates.h"

#include <algorithm>
#include <string>

namespace bitexact::h264 {
namespace {

struct Gate {
  std::string_view behind;  // names, with spaces between them
  const char* gate;
  Range open{1, 1};
};

// A gate's own row comes after those that name it.
constexpr Gate kGates[] = {
    {"coeff_token trailing_ones_sign_flag level_prefix level_suffix total_zeros run_before mb_skip_run",
     "entropy_coding_mode_flag",
     {0, 0}},
    {"coded_block_flag significant_coeff_flag last_significant_coeff_flag coeff_abs_level_minus1 "
     "coeff_sign_flag mb_skip_flag end_of_slice_flag cabac_init_idc cabac_alignment_one_bit",
     "entropy_coding_mode_flag"},
    {"prev_intra8x8_pred_mode_flag rem_intra8x8_pred_mode transform_size_8x8_flag",
     "transform_8x8_mode_flag"},
    {"mb_field_decoding_flag", "mb_adaptive_frame_field_flag"},
    {"slice_alpha_c0_offset_div2 slice_beta_offset_div2 disable_deblocking_filter_idc",
     "deblocking_filter_control_present_flag"},
    {"luma_weight_l0 luma_offset_l0", "luma_weight_l0_flag"},
    {"luma_weight_l1 luma_offset_l1", "luma_weight_l1_flag"},
    {"chroma_weight_l0 chroma_offset_l0", "chroma_weight_l0_flag"},
    {"chroma_weight_l1 chroma_offset_l1", "chroma_weight_l1_flag"},
    {"luma_log2_weight_denom chroma_log2_weight_denom luma_weight_l0_flag chroma_weight_l0_flag",
     "weighted_pred_flag"},
    {"luma_log2_weight_denom chroma_log2_weight_denom luma_weight_l0_flag chroma_weight_l0_flag "
     "luma_weight_l1_flag chroma_weight_l1_flag",
     "weighted_bipred_idc"},
    {"num_ref_idx_l0_active_minus1 num_ref_idx_l1_active_minus1", "num_ref_idx_active_override_flag"},
    {"redundant_pic_cnt", "redundant_pic_cnt_present_flag"},
    {"delta_pic_order_cnt_bottom", "bottom_field_pic_order_in_frame_present_flag"},
    {"delta_pic_order_cnt", "delta_pic_order_always_zero_flag", {0, 0}},
    {"bottom_field_flag", "field_pic_flag"},
    {"field_pic_flag mb_adaptive_frame_field_flag", "frame_mbs_only_flag", {0, 0}},
    {"colour_plane_id", "separate_colour_plane_flag"},
    {"separate_colour_plane_flag", "chroma_format_idc", {3, 3}},
    {"run_length_minus1", "slice_group_map_type", {0, 0}},
    {"top_left bottom_right", "slice_group_map_type", {2, 2}},
    {"slice_group_change_direction_flag slice_group_change_rate_minus1 slice_group_change_cycle",
     "slice_group_map_type",
     {3, 5}},
    {"pic_size_in_map_units_minus1 slice_group_id", "slice_group_map_type", {6, 6}},
    {"slice_group_map_type", "num_slice_groups_minus1", {1, 7}},
    {"delta_scale pic_scaling_list_present_flag", "pic_scaling_matrix_present_flag"},
    {"delta_scale seq_scaling_list_present_flag", "seq_scaling_matrix_present_flag"},
    {"pic_order_cnt_lsb log2_max_pic_order_cnt_lsb_minus4 delta_pic_order_cnt_bottom",
     "pic_order_cnt_type",
     {0, 0}},
    {"offset_for_ref_frame", "num_ref_frames_in_pic_order_cnt_cycle", {1, 255}},
    {"delta_pic_order_always_zero_flag offset_for_non_ref_pic offset_for_top_to_bottom_field "
     "num_ref_frames_in_pic_order_cnt_cycle",
     "pic_order_cnt_type"},
    {"frame_crop_left_offset frame_crop_right_offset frame_crop_top_offset frame_crop_bottom_offset",
     "frame_cropping_flag"},
    {"sar_width sar_height", "aspect_ratio_idc", {255, 255}},
    {"aspect_ratio_idc", "aspect_ratio_info_present_flag"},
    {"overscan_appropriate_flag", "overscan_info_present_flag"},
    {"colour_primaries transfer_characteristics matrix_coefficients", "colour_description_present_flag"},
    {"video_format video_full_range_flag colour_description_present_flag", "video_signal_type_present_flag"},
    {"chroma_sample_loc_type_top_field chroma_sample_loc_type_bottom_field", "chroma_loc_info_present_flag"},
    {"num_units_in_tick time_scale fixed_frame_rate_flag", "timing_info_present_flag"},
    {"motion_vectors_over_pic_boundaries_flag max_bytes_per_pic_denom max_bits_per_mb_denom "
     "log2_max_mv_length_horizontal log2_max_mv_length_vertical max_num_reorder_frames "
     "max_dec_frame_buffering",
     "bitstream_restriction_flag"},
    {"aspect_ratio_info_present_flag overscan_info_present_flag video_signal_type_present_flag "
     "chroma_loc_info_present_flag timing_info_present_flag nal_hrd_parameters_present_flag "
     "vcl_hrd_parameters_present_flag pic_struct_present_flag bitstream_restriction_flag",
     "vui_parameters_present_flag"}};

struct Need {
  std::string_view elements;
  const char* tool;
};

constexpr Need kNeeds[] = {
    {"memory_management_control_operation difference_of_pic_nums_minus1 long_term_pic_num "
     "long_term_frame_idx max_long_term_frame_idx_plus1",
     "marking"},
    {"modification_of_pic_nums_idc abs_diff_pic_num_minus1 long_term_pic_num", "list-modification"},
    {"cpb_cnt_minus1 bit_rate_scale cpb_size_scale bit_rate_value_minus1 cpb_size_value_minus1 cbr_flag "
     "initial_cpb_removal_delay_length_minus1 cpb_removal_delay_length_minus1 dpb_output_delay_length_minus1 "
     "time_offset_length low_delay_hrd_flag",
     "hrd"},
    {"primary_pic_type", "delimiters"},
    {"pcm_sample_luma pcm_sample_chroma pcm_alignment_zero_bit", "pcm"}};

bool pins_any_of(const Pins& pins, std::string_view names) {
  return std::ranges::any_of(pins.rules(), [&](const auto& entry) {
    return entry.second.pinned &&
           (' ' + std::string(names) + ' ').find(' ' + entry.first + ' ') != std::string::npos;
  });
}

}  // namespace

// The user's own word on a gate stands.
Pins with_gates(Pins pins) {
  for (const Gate& row : kGates)
    if (pins_any_of(pins, row.behind) && !pins.mentions(row.gate)) pins.pin(row.gate, row.open);
  return pins;
}

std::vector<const char*> tools_for(const Pins& pins) {
  std::vector<const char*> tools;
  for (const Need& need : kNeeds)
    if (pins_any_of(pins, need.elements)) tools.push_back(need.tool);
  return tools;
}

}  // namespace bitexact::h264
