#include "conformance/generate/hevc/prerequisites.h"

#include <limits>

#include "conformance/system/text.h"

namespace bitexact::hevc {
namespace {

struct Prerequisite {
  const char* gate;
  // The starts of names. After a "+", an element needs the gate only to be other than 0.
  const char* dependents;
  Range open{1, std::numeric_limits<int64_t>::max()};
};

// A gate stands after those that depend on it.
constexpr Prerequisite kPrerequisites[] = {
    {"aspect_ratio_idc", "sar_", exactly(255)},
    {"aspect_ratio_info_present_flag", "aspect_ratio_idc"},
    {"overscan_info_present_flag", "overscan_appropriate"},
    {"colour_description_present_flag", "colour_primaries,transfer_char,matrix_coeffs"},
    {"video_signal_type_present_flag", "video_format,video_full,colour_description"},
    {"chroma_loc_info_present_flag", "chroma_sample_loc"},
    {"default_display_window_flag", "def_disp"},
    {"bitstream_restriction_flag",
     "tiles_fixed,motion_vectors_over,restricted_ref,min_spatial,max_bytes,max_bits,log2_max_mv"},
    {"sub_pic_hrd_params_present_flag",
     "tick_divisor,du_cpb,sub_pic_cpb,dpb_output_delay_du,cpb_size_du,bit_rate_du"},
    {"vui_hrd_parameters_present_flag",
     "nal_hrd,vcl_hrd,sub_pic_hrd,bit_rate_,cpb_,cbr_,initial_cpb,au_cpb,dpb_output,fixed_pic,elemental,low_"
     "delay"},
    {"vui_poc_proportional_to_timing_flag", "vui_num_ticks"},
    {"vui_timing_info_present_flag", "vui_num_units,vui_time_scale,vui_poc,vui_hrd"},
    {"vui_parameters_present_flag",
     "aspect_,overscan_,video_,chroma_loc,neutral_,field_seq,frame_field,default_display,vui_timing,"
     "bitstream_"},
    {"vps_poc_proportional_to_timing_flag", "vps_num_ticks"},
    {"vps_timing_info_present_flag", "vps_num_units,vps_time_scale,vps_poc,vps_num_hrd,hrd_layer,cprms"},
    {"spare-parameter-sets", "cprms,hrd_layer"},
    {"higher-layers", "layer_id_included,+vps_max_layer,+vps_num_layer_sets"},
    {"extension-data",
     "+vps_extension,vps_extension_data,sps_extension_data,pps_extension_data,+sps_extension_4,+pps_"
     "extension_4,"
     "+sps_multi,+pps_multi,+sps_3d,+pps_3d,+sps_scc,+pps_scc"},
    {"reserved-values", "+slice_reserved,+reserved_zero,+general_reserved,+sub_layer_reserved"},
    {"num_extra_slice_header_bits", "slice_reserved"},
    {"slice_segment_header_extension_present_flag",
     "slice_segment_header_extension_l,slice_segment_header_extension_d"},
    {"delimiters", "pic_type"},
    {"more-hashes", "picture_crc,picture_checksum"},
    {"sub-layers", "sub_layer_,reserved_zero_2,+sps_max_sub_layers,+vps_max_sub_layers"},
    {"conformance_window_flag", "conf_win"},
    {"sps_scaling_list_data_present_flag", "scaling_list_pred,scaling_list_dc,scaling_list_delta"},
    {"scaling_list_enabled_flag", "sps_scaling_list,+pps_scaling_list"},
    {"pcm_enabled_flag", "pcm_flag,pcm_sample,pcm_align,pcm_loop,log2_min_pcm,log2_diff_max_min_pcm"},
    {"sample_adaptive_offset_enabled_flag", "sao_,slice_sao"},
    {"num_long_term_ref_pics_sps", "lt_idx_sps", {2, 32}},
    {"num_long_term_ref_pics_sps", "lt_ref_pic,used_by_curr_pic_lt_sps,num_long_term_sps"},
    {"long_term_ref_pics_present_flag", "num_long_term,poc_lsb_lt,used_by_curr_pic_lt,delta_poc_msb"},
    {"num_short_term_ref_pic_sets",
     "short_term_ref_pic_set_idx,+short_term_ref_pic_set_sps,inter_ref,delta_idx,delta_rps,abs_delta_rps,use_"
     "delta,"
     "used_by_curr_pic_flag",
     {2, 64}},
    {"sps_temporal_mvp_enabled_flag", "slice_temporal,collocated"},
    {"slices", "slice_segment_address,dependent_slice_segment_flag"},
    {"dependent_slice_segments_enabled_flag", "dependent_slice_segment_flag"},
    {"output_flag_present_flag", "pic_output_flag"},
    {"cabac_init_present_flag", "cabac_init_flag"},
    {"cu_qp_delta_enabled_flag", "diff_cu_qp_delta,cu_qp_delta_abs,cu_qp_delta_sign"},
    {"pps_slice_chroma_qp_offsets_present_flag", "slice_cb,slice_cr"},
    {"weighted_pred_flag", "luma_,delta_luma,delta_chroma,chroma_weight"},
    {"weighted_bipred_flag", "luma_,delta_luma,delta_chroma,chroma_weight"},
    {"transquant_bypass_enabled_flag", "cu_transquant"},
    {"uniform_spacing_flag", "column_width,row_height", exactly(0)},
    {"num_tile_columns_minus1", "column_width"},
    {"tiles_enabled_flag", "num_tile,uniform_spacing,loop_filter_across_tiles"},
    {"deblocking_filter_override_enabled_flag",
     "deblocking_filter_override_flag,slice_deblocking,slice_beta,slice_tc"},
    {"deblocking_filter_control_present_flag", "deblocking_filter_override,pps_deblocking,pps_beta,pps_tc"},
    {"lists_modification_present_flag", "ref_pic_list_mod,list_entry"},
    {"explicit_rdpcm_enabled_flag", "explicit_rdpcm_flag,explicit_rdpcm_dir"},
    {"transform_skip_enabled_flag",
     "transform_skip_flag,log2_max_transform_skip,explicit_rdpcm_flag,explicit_rdpcm_dir"},
    {"cross_component_prediction_enabled_flag", "log2_res_scale,res_scale"},
    {"chroma_qp_offset_list_enabled_flag",
     "diff_cu_chroma,chroma_qp_offset_list_len,cb_qp_offset_list,cr_qp_offset_list,cu_chroma_qp"},
    {"chroma_format_idc", "+cross_component,separate_colour", exactly(3)},
    {"range-tools",
     "+transform_skip_rot,+transform_skip_con,+implicit_,+explicit_,+intra_smoothing,+high_precision,+"
     "persistent_,"
     "+log2_max_transform_skip"},
    {"sps_range_extension_flag",
     "transform_skip_rot,transform_skip_con,implicit_,explicit_,extended_,intra_smoothing,high_precision,"
     "persistent_,cabac_bypass"},
    {"pps_range_extension_flag", "log2_max_transform_skip,cross_component,chroma_qp_offset_list,log2_sao"},
    {"sps_extension_present_flag", "sps_range,sps_multi,sps_3d,sps_scc,sps_extension_4"},
    {"pps_extension_present_flag", "pps_range,pps_multi,pps_3d,pps_scc,pps_extension_4"},
    {"inter-prediction",
     "cu_skip,pred_mode,merge_,inter_pred,ref_idx,mvp_,abs_mvd,mvd_,rqt_root,collocated,five_minus,luma_,"
     "delta_,"
     "chroma_weight,ref_pic_list,list_entry,num_ref_idx_a,num_ref_idx_l0_a,num_ref_idx_l1_a,cabac_init_flag,"
     "explicit_rdpcm_flag,explicit_rdpcm_dir,lt_idx,poc_lsb,used_by,num_long_term,sub-layers"},
};

bool is_needed(const Prerequisite& prerequisite, const Pins& pins) {
  for (std::string_view start : split_at_commas(prerequisite.dependents)) {
    const bool if_not_zero = start.starts_with('+');
    start.remove_prefix(if_not_zero);
    for (const auto& [name, rule] : pins.rules())
      if (rule.pinned && name.starts_with(start) && !(if_not_zero && pins.allows(name, 0))) return true;
  }
  return false;
}

}  // namespace

Pins with_prerequisites(Pins pins) {
  if (pins.rules().empty()) return pins;
  for (const Prerequisite& prerequisite : kPrerequisites)
    if (is_needed(prerequisite, pins)) pins.pin(prerequisite.gate, prerequisite.open);
  return pins;
}

}  // namespace bitexact::hevc
