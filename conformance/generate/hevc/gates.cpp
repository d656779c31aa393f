#include "conformance/generate/hevc/gates.h"

namespace bitexact::hevc {
namespace {

constexpr Gate kGates[] = {
    // The names with hyphens are those of a Recipe.
    {"default_display_window_flag", "def_disp_win_*"},
    {"bitstream_restriction_flag",
     "tiles_fixed_structure_flag motion_vectors_over_pic_boundaries_flag restricted_ref_pic_lists_flag "
     "min_spatial_segmentation_idc max_bytes_per_pic_denom max_bits_per_min_cu_denom log2_max_mv_length_*"},
    {"sub_pic_hrd_params_present_flag",
     "tick_divisor_minus2 du_cpb_removal_delay_increment_length_minus1 "
     "sub_pic_cpb_params_in_pic_timing_sei_flag dpb_output_delay_du_length_minus1 cpb_size_du_* "
     "bit_rate_du_value_minus1"},
    {"vui_hrd_parameters_present_flag",
     "nal_hrd_parameters_present_flag vcl_hrd_parameters_present_flag sub_pic_hrd_params_present_flag "
     "bit_rate_* cpb_* cbr_flag initial_cpb_removal_delay_length_minus1 au_cpb_removal_delay_length_minus1 "
     "dpb_output_delay_* fixed_pic_rate_* elemental_duration_in_tc_minus1 low_delay_hrd_flag"},
    {"vui_poc_proportional_to_timing_flag", "vui_num_ticks_poc_diff_one_minus1"},
    {"vui_timing_info_present_flag",
     "vui_num_units_in_tick vui_time_scale vui_poc_proportional_to_timing_flag "
     "vui_hrd_parameters_present_flag"},
    {"vui_parameters_present_flag",
     "neutral_chroma_indication_flag field_seq_flag frame_field_info_present_flag "
     "default_display_window_flag vui_timing_info_present_flag bitstream_restriction_flag"},
    {"vps_poc_proportional_to_timing_flag", "vps_num_ticks_poc_diff_one_minus1"},
    {"vps_timing_info_present_flag",
     "vps_num_units_in_tick vps_time_scale vps_poc_proportional_to_timing_flag vps_num_hrd_parameters "
     "hrd_layer_set_idx cprms_present_flag"},
    {"spare-parameter-sets", "cprms_present_flag hrd_layer_set_idx"},
    {"higher-layers", "layer_id_included_flag +vps_max_layer* +vps_num_layer_sets_minus1"},
    {"extension-data",
     "+vps_extension_* vps_extension_data_flag sps_extension_data_flag pps_extension_data_flag "
     "+sps_extension_4bits +pps_extension_4bits +sps_multilayer_extension_flag "
     "+pps_multilayer_extension_flag +sps_3d_extension_flag +pps_3d_extension_flag +sps_scc_extension_flag "
     "+pps_scc_extension_flag"},
    {"reserved-values",
     "+slice_reserved_flag +reserved_zero_2bits +general_reserved_zero_33bits "
     "+sub_layer_reserved_zero_33bits"},
    {"num_extra_slice_header_bits", "slice_reserved_flag", {1, 7}},
    {"slice_segment_header_extension_present_flag",
     "slice_segment_header_extension_length slice_segment_header_extension_data_byte"},
    {"delimiters", "pic_type"},
    {"more-hashes", "picture_crc picture_checksum"},
    {"sub-layers", "sub_layer_* reserved_zero_2bits +sps_max_sub_layers_minus1 +vps_max_sub_layers_minus1"},
    {"conformance_window_flag", "conf_win_*"},
    {"sps_scaling_list_data_present_flag",
     "scaling_list_pred_* scaling_list_dc_coef_minus8 scaling_list_delta_coef"},
    {"scaling_list_enabled_flag", "sps_scaling_list_data_present_flag +pps_scaling_list_data_present_flag"},
    {"pcm_enabled_flag",
     "pcm_flag pcm_sample_* pcm_alignment_zero_bit pcm_loop_filter_disabled_flag "
     "log2_min_pcm_luma_coding_block_size_minus3 log2_diff_max_min_pcm_luma_coding_block_size"},
    {"sample_adaptive_offset_enabled_flag", "sao_* slice_sao_*"},
    {"num_long_term_ref_pics_sps", "lt_idx_sps", {2, 32}},
    {"num_long_term_ref_pics_sps",
     "lt_ref_pic_poc_lsb_sps used_by_curr_pic_lt_sps_flag num_long_term_sps",
     {1, 32}},
    {"long_term_ref_pics_present_flag", "num_long_term_* poc_lsb_lt used_by_curr_pic_lt_* delta_poc_msb_*"},
    {"num_short_term_ref_pic_sets",
     "short_term_ref_pic_set_idx +short_term_ref_pic_set_sps_flag inter_ref_pic_set_prediction_flag "
     "delta_idx_minus1 delta_rps_sign abs_delta_rps_minus1 use_delta_flag used_by_curr_pic_flag",
     {2, 64}},
    {"sps_temporal_mvp_enabled_flag", "slice_temporal_mvp_enabled_flag collocated_*"},
    {"slices", "slice_segment_address dependent_slice_segment_flag"},
    {"dependent_slice_segments_enabled_flag", "dependent_slice_segment_flag"},
    {"output_flag_present_flag", "pic_output_flag"},
    {"cabac_init_present_flag", "cabac_init_flag"},
    {"cu_qp_delta_enabled_flag", "diff_cu_qp_delta_depth cu_qp_delta_abs cu_qp_delta_sign_flag"},
    {"pps_slice_chroma_qp_offsets_present_flag", "slice_cb_qp_offset slice_cr_qp_offset"},
    {"weighted_pred_flag", "luma_* delta_luma_weight_* delta_chroma_* chroma_weight_*"},
    {"weighted_bipred_flag", "luma_* delta_luma_weight_* delta_chroma_* chroma_weight_*"},
    {"transquant_bypass_enabled_flag", "cu_transquant_bypass_flag"},
    {"uniform_spacing_flag", "column_width_minus1 row_height_minus1", exactly(0)},
    {"num_tile_columns_minus1", "column_width_minus1", {1, 19}},
    {"tiles_enabled_flag", "num_tile_* uniform_spacing_flag loop_filter_across_tiles_enabled_flag"},
    {"deblocking_filter_override_enabled_flag",
     "deblocking_filter_override_flag slice_deblocking_filter_disabled_flag slice_beta_offset_div2 "
     "slice_tc_offset_div2"},
    {"deblocking_filter_control_present_flag",
     "deblocking_filter_override_* pps_deblocking_filter_disabled_flag pps_beta_offset_div2 "
     "pps_tc_offset_div2"},
    {"lists_modification_present_flag", "ref_pic_list_modification_flag_* list_entry_*"},
    {"explicit_rdpcm_enabled_flag", "explicit_rdpcm_flag explicit_rdpcm_dir_flag"},
    {"transform_skip_enabled_flag",
     "transform_skip_flag log2_max_transform_skip_block_size_minus2 explicit_rdpcm_flag "
     "explicit_rdpcm_dir_flag"},
    {"cross_component_prediction_enabled_flag", "log2_res_scale_abs_plus1 res_scale_sign_flag"},
    {"chroma_qp_offset_list_enabled_flag",
     "diff_cu_chroma_qp_offset_depth chroma_qp_offset_list_len_minus1 cb_qp_offset_list cr_qp_offset_list "
     "cu_chroma_qp_offset_*"},
    {"chroma_format_idc", "+cross_component_prediction_enabled_flag separate_colour_plane_flag", exactly(3)},
    {"range-tools",
     "+transform_skip_rotation_enabled_flag +transform_skip_context_enabled_flag "
     "+implicit_rdpcm_enabled_flag +explicit_rdpcm_* +intra_smoothing_disabled_flag "
     "+high_precision_offsets_enabled_flag +persistent_rice_adaptation_enabled_flag "
     "+log2_max_transform_skip_block_size_minus2"},
    {"sps_range_extension_flag",
     "transform_skip_rotation_enabled_flag transform_skip_context_enabled_flag implicit_rdpcm_enabled_flag "
     "explicit_rdpcm_* extended_precision_processing_flag intra_smoothing_disabled_flag "
     "high_precision_offsets_enabled_flag persistent_rice_adaptation_enabled_flag "
     "cabac_bypass_alignment_enabled_flag"},
    {"pps_range_extension_flag",
     "log2_max_transform_skip_block_size_minus2 cross_component_prediction_enabled_flag "
     "chroma_qp_offset_list_* log2_sao_offset_scale_*"},
    {"sps_extension_present_flag",
     "sps_range_extension_flag sps_multilayer_extension_flag sps_3d_extension_flag sps_scc_extension_flag "
     "sps_extension_4bits"},
    {"pps_extension_present_flag",
     "pps_range_extension_flag pps_multilayer_extension_flag pps_3d_extension_flag pps_scc_extension_flag "
     "pps_extension_4bits"},
    {"inter-prediction",
     "cu_skip_flag pred_mode_flag merge_* inter_pred_idc ref_idx_* mvp_* abs_mvd_* mvd_* rqt_root_cbf "
     "collocated_* five_minus_max_num_merge_cand luma_* delta_* chroma_weight_* "
     "ref_pic_list_modification_flag_* list_entry_* num_ref_idx_active_override_flag "
     "num_ref_idx_l0_active_minus1 num_ref_idx_l1_active_minus1 cabac_init_flag explicit_rdpcm_flag "
     "explicit_rdpcm_dir_flag lt_idx_sps poc_lsb_lt used_by_curr_pic_* num_long_term_* sub-layers"},
};

}  // namespace

std::span<const Gate> gates() { return kGates; }

}  // namespace bitexact::hevc
