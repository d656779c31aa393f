#include "conformance/generate/h264/gates.h"

namespace bitexact::h264 {
namespace {

constexpr Gate kGates[] = {
    {"entropy_coding_mode_flag",
     "coeff_token trailing_ones_sign_flag level_prefix level_suffix total_zeros run_before mb_skip_run",
     exactly(0)},
    {"entropy_coding_mode_flag",
     "coded_block_flag significant_coeff_flag last_significant_coeff_flag coeff_abs_level_minus1 "
     "coeff_sign_flag mb_skip_flag end_of_slice_flag cabac_init_idc cabac_alignment_one_bit"},
    {"transform_8x8_mode_flag",
     "prev_intra8x8_pred_mode_flag rem_intra8x8_pred_mode transform_size_8x8_flag"},
    {"mb_adaptive_frame_field_flag", "mb_field_decoding_flag"},
    {"deblocking_filter_control_present_flag",
     "slice_alpha_c0_offset_div2 slice_beta_offset_div2 disable_deblocking_filter_idc"},
    {"luma_weight_l0_flag", "luma_weight_l0 luma_offset_l0"},
    {"luma_weight_l1_flag", "luma_weight_l1 luma_offset_l1"},
    {"chroma_weight_l0_flag", "chroma_weight_l0 chroma_offset_l0"},
    {"chroma_weight_l1_flag", "chroma_weight_l1 chroma_offset_l1"},
    {"weighted_pred_flag",
     "luma_log2_weight_denom chroma_log2_weight_denom luma_weight_l0_flag chroma_weight_l0_flag"},
    {"weighted_bipred_idc", "luma_log2_weight_denom chroma_log2_weight_denom luma_weight_* chroma_weight_*"},
    {"num_ref_idx_active_override_flag", "num_ref_idx_l0_active_minus1 num_ref_idx_l1_active_minus1"},
    {"redundant_pic_cnt_present_flag", "redundant_pic_cnt"},
    {"bottom_field_pic_order_in_frame_present_flag", "delta_pic_order_cnt_bottom"},
    {"delta_pic_order_always_zero_flag", "delta_pic_order_cnt", exactly(0)},
    {"field_pic_flag", "bottom_field_flag"},
    {"frame_mbs_only_flag", "field_pic_flag mb_adaptive_frame_field_flag", exactly(0)},
    {"separate_colour_plane_flag", "colour_plane_id"},
    {"chroma_format_idc", "separate_colour_plane_flag", exactly(3)},
    {"slice_group_map_type", "run_length_minus1", exactly(0)},
    {"slice_group_map_type", "top_left bottom_right", exactly(2)},
    {"slice_group_map_type", "slice_group_change_*", {3, 5}},
    {"slice_group_map_type", "pic_size_in_map_units_minus1 slice_group_id", exactly(6)},
    {"num_slice_groups_minus1", "slice_group_map_type", {1, 7}},
    {"pic_scaling_matrix_present_flag", "delta_scale pic_scaling_list_present_flag"},
    {"seq_scaling_matrix_present_flag", "delta_scale seq_scaling_list_present_flag"},
    {"pic_order_cnt_type", "pic_order_cnt_lsb log2_max_pic_order_cnt_lsb_minus4 delta_pic_order_cnt_bottom",
     exactly(0)},
    {"num_ref_frames_in_pic_order_cnt_cycle", "offset_for_ref_frame", {1, 255}},
    {"pic_order_cnt_type",
     "delta_pic_order_always_zero_flag offset_for_* num_ref_frames_in_pic_order_cnt_cycle"},
    {"frame_cropping_flag", "frame_crop_*"},
    {"timing_info_present_flag", "num_units_in_tick time_scale fixed_frame_rate_flag"},
    {"bitstream_restriction_flag",
     "motion_vectors_over_pic_boundaries_flag max_bytes_per_pic_denom max_bits_per_mb_denom "
     "log2_max_mv_length_* max_num_reorder_frames max_dec_frame_buffering"},
    {"vui_parameters_present_flag",
     "timing_info_present_flag nal_hrd_parameters_present_flag vcl_hrd_parameters_present_flag "
     "pic_struct_present_flag bitstream_restriction_flag"},
    // The tools of a Workshop
    {"marking",
     "memory_management_control_operation difference_of_pic_nums_minus1 long_term_pic_num "
     "long_term_frame_idx max_long_term_frame_idx_plus1"},
    {"list-modification", "modification_of_pic_nums_idc abs_diff_pic_num_minus1 long_term_pic_num"},
    {"hrd",
     "cpb_* bit_rate_* cbr_flag initial_cpb_removal_delay_length_minus1 dpb_output_delay_length_minus1 "
     "time_offset_length low_delay_hrd_flag"},
    {"delimiters", "primary_pic_type"},
    {"pcm", "pcm_*"},
};

}  // namespace

std::span<const Gate> gates() { return kGates; }

}  // namespace bitexact::h264
