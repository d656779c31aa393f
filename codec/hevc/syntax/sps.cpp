#include "codec/hevc/syntax/sps.h"

#include <limits>

namespace bitexact::hevc {
namespace {

void picture_format(HeaderCoder& c, Sps& sps) {
  c.ue("chroma_format_idc", sps.chroma_format_idc, {0, 3});
  if (sps.chroma_format_idc == 3) c.flag("separate_colour_plane_flag", sps.separate_colour_plane_flag);
  constexpr Range kSize{1, std::numeric_limits<int>::max()};
  c.ue("pic_width_in_luma_samples", sps.pic_width_in_luma_samples, kSize);
  c.ue("pic_height_in_luma_samples", sps.pic_height_in_luma_samples, kSize);
  c.diagnostics().limits.check_picture_size(sps.pic_width_in_luma_samples, sps.pic_height_in_luma_samples);
  c.flag("conformance_window_flag", sps.conformance_window_flag);
  if (sps.conformance_window_flag) {
    const int columns = sps.pic_width_in_luma_samples / sub_width_c(sps.chroma_format_idc);
    const int rows = sps.pic_height_in_luma_samples / sub_height_c(sps.chroma_format_idc);
    c.ue("conf_win_left_offset", sps.conf_win_left_offset, {0, columns - 1});
    c.ue("conf_win_right_offset", sps.conf_win_right_offset, {0, columns - 1 - sps.conf_win_left_offset});
    c.ue("conf_win_top_offset", sps.conf_win_top_offset, {0, rows - 1});
    c.ue("conf_win_bottom_offset", sps.conf_win_bottom_offset, {0, rows - 1 - sps.conf_win_top_offset});
  }
  c.ue("bit_depth_luma_minus8", sps.bit_depth_luma_minus8, {0, 8});
  c.ue("bit_depth_chroma_minus8", sps.bit_depth_chroma_minus8, {0, 8});
}

// Every profile keeps CtbLog2SizeY within 4..6.
void block_sizes(HeaderCoder& c, Sps& sps) {
  c.ue("log2_min_luma_coding_block_size_minus3", sps.log2_min_luma_coding_block_size_minus3, {0, 3});
  const int MinCbLog2SizeY = sps.MinCbLog2SizeY();
  if ((sps.pic_width_in_luma_samples | sps.pic_height_in_luma_samples) % (1 << MinCbLog2SizeY) != 0)
    invalid("7.4.3.2.1", "the picture size {}x{} is no multiple of MinCbSizeY, {}",
            sps.pic_width_in_luma_samples, sps.pic_height_in_luma_samples, 1 << MinCbLog2SizeY);
  c.ue("log2_diff_max_min_luma_coding_block_size", sps.log2_diff_max_min_luma_coding_block_size,
       {std::max(0, 4 - MinCbLog2SizeY), 6 - MinCbLog2SizeY});
  c.ue("log2_min_luma_transform_block_size_minus2", sps.log2_min_luma_transform_block_size_minus2,
       {0, MinCbLog2SizeY - 3});
  c.ue("log2_diff_max_min_luma_transform_block_size", sps.log2_diff_max_min_luma_transform_block_size,
       {0, std::min(sps.CtbLog2SizeY(), 5) - sps.MinTbLog2SizeY()});
  const Range depth = harmless({0, sps.CtbLog2SizeY() - sps.MinTbLog2SizeY()});
  c.ue("max_transform_hierarchy_depth_inter", sps.max_transform_hierarchy_depth_inter, depth, {0, 4});
  c.ue("max_transform_hierarchy_depth_intra", sps.max_transform_hierarchy_depth_intra, depth, {0, 4});
}

void pcm_parameters(HeaderCoder& c, Sps& sps) {
  c.u("pcm_sample_bit_depth_luma_minus1", 4, sps.pcm_sample_bit_depth_luma_minus1, {0, sps.BitDepth(0) - 1});
  const Range chroma{0, sps.BitDepth(1) - 1, sps.ChromaArrayType() == 0 ? Breach::ignored : Breach::error};
  c.u("pcm_sample_bit_depth_chroma_minus1", 4, sps.pcm_sample_bit_depth_chroma_minus1, chroma);
  const int largest = std::min(sps.CtbLog2SizeY(), 5);
  c.ue("log2_min_pcm_luma_coding_block_size_minus3", sps.log2_min_pcm_luma_coding_block_size_minus3,
       harmless({std::min(sps.MinCbLog2SizeY(), 5) - 3, largest - 3}), {0, 2});
  c.ue("log2_diff_max_min_pcm_luma_coding_block_size", sps.log2_diff_max_min_pcm_luma_coding_block_size,
       harmless({0, largest - sps.Log2MinIpcmCbSizeY()}), {0, 5 - sps.Log2MinIpcmCbSizeY()});
  c.flag("pcm_loop_filter_disabled_flag", sps.pcm_loop_filter_disabled_flag);
}

void reference_picture_sets(HeaderCoder& c, Sps& sps) {
  c.count("num_short_term_ref_pic_sets", sps.short_term_sets, {0, 64});
  for (size_t i = 0; i < sps.short_term_sets.size(); ++i)
    st_ref_pic_set(c, sps.short_term_sets[i], std::span(sps.short_term_sets).first(i), false,
                   sps.highest_sub_layer().max_dec_pic_buffering_minus1);
  c.flag("long_term_ref_pics_present_flag", sps.long_term_ref_pics_present_flag);
  if (!sps.long_term_ref_pics_present_flag) return;
  c.count("num_long_term_ref_pics_sps", sps.long_term_candidates, {0, 32});
  for (int i = 0; Sps::LongTermCandidate & candidate : sps.long_term_candidates) {
    c.u({"lt_ref_pic_poc_lsb_sps", i}, sps.Log2MaxPicOrderCntLsb(), candidate.lt_ref_pic_poc_lsb_sps);
    c.flag({"used_by_curr_pic_lt_sps_flag", i++}, candidate.used_by_curr_pic_lt_sps_flag);
  }
}

// 7.3.2.2.2
void sps_range_extension(HeaderCoder& c, SpsRangeExtension& r) {
  c.flag("transform_skip_rotation_enabled_flag", r.transform_skip_rotation_enabled_flag);
  c.flag("transform_skip_context_enabled_flag", r.transform_skip_context_enabled_flag);
  c.flag("implicit_rdpcm_enabled_flag", r.implicit_rdpcm_enabled_flag);
  c.flag("explicit_rdpcm_enabled_flag", r.explicit_rdpcm_enabled_flag);
  c.flag("extended_precision_processing_flag", r.extended_precision_processing_flag);
  c.flag("intra_smoothing_disabled_flag", r.intra_smoothing_disabled_flag);
  c.flag("high_precision_offsets_enabled_flag", r.high_precision_offsets_enabled_flag);
  c.flag("persistent_rice_adaptation_enabled_flag", r.persistent_rice_adaptation_enabled_flag);
  c.flag("cabac_bypass_alignment_enabled_flag", r.cabac_bypass_alignment_enabled_flag);
}

}  // namespace

Rect Sps::conformance_window() const {
  const int SubWidthC = sub_width_c(chroma_format_idc);
  const int SubHeightC = sub_height_c(chroma_format_idc);
  return {SubWidthC * conf_win_left_offset, SubHeightC * conf_win_top_offset,
          pic_width_in_luma_samples - SubWidthC * (conf_win_left_offset + conf_win_right_offset),
          pic_height_in_luma_samples - SubHeightC * (conf_win_top_offset + conf_win_bottom_offset)};
}

int Sps::raw_bits(int log2_size) const {
  const int samples = 1 << (2 * log2_size);
  if (ChromaArrayType() == 0) return samples * BitDepth(0);
  return samples * BitDepth(0) +
         2 * samples * BitDepth(1) / (sub_width_c(chroma_format_idc) * sub_height_c(chroma_format_idc));
}

int64_t Sps::raw_picture_bits() const {
  const int chroma = 2 * BitDepth(1) / (sub_width_c(chroma_format_idc) * sub_height_c(chroma_format_idc));
  return int64_t{pic_width_in_luma_samples} * pic_height_in_luma_samples * (BitDepth(0) + chroma);
}

void seq_parameter_set_rbsp(HeaderCoder& c, Sps& sps) {
  const Clause clause(c, "7.4.3.2.1");
  c.u("sps_video_parameter_set_id", 4, sps.sps_video_parameter_set_id);
  c.u("sps_max_sub_layers_minus1", 3, sps.sps_max_sub_layers_minus1, {0, kMaxSubLayers - 1});
  c.flag("sps_temporal_id_nesting_flag", sps.sps_temporal_id_nesting_flag,
         harmless({sps.sps_max_sub_layers_minus1 == 0, 1}));
  profile_tier_level(c, sps.ptl, sps.sps_max_sub_layers_minus1);
  c.ue("sps_seq_parameter_set_id", sps.sps_seq_parameter_set_id, {0, 15});
  picture_format(c, sps);
  c.ue("log2_max_pic_order_cnt_lsb_minus4", sps.log2_max_pic_order_cnt_lsb_minus4, {0, 12});
  sub_layer_ordering_info(c, sps.ordering, sps.sps_max_sub_layers_minus1, false);
  block_sizes(c, sps);
  c.flag("scaling_list_enabled_flag", sps.scaling_list_enabled_flag);
  if (sps.scaling_list_enabled_flag) {
    c.flag("sps_scaling_list_data_present_flag", sps.sps_scaling_list_data_present_flag);
    if (sps.sps_scaling_list_data_present_flag) scaling_list_data(c, sps.scaling_lists);
  }
  c.flag("amp_enabled_flag", sps.amp_enabled_flag);
  c.flag("sample_adaptive_offset_enabled_flag", sps.sample_adaptive_offset_enabled_flag);
  c.flag("pcm_enabled_flag", sps.pcm_enabled_flag);
  if (sps.pcm_enabled_flag) pcm_parameters(c, sps);
  reference_picture_sets(c, sps);
  c.flag("sps_temporal_mvp_enabled_flag", sps.sps_temporal_mvp_enabled_flag);
  c.flag("strong_intra_smoothing_enabled_flag", sps.strong_intra_smoothing_enabled_flag);
  c.flag("vui_parameters_present_flag", sps.vui_parameters_present_flag);
  if (sps.vui_parameters_present_flag) {
    const Rect window = sps.format().in_plane(1, sps.conformance_window());
    vui_parameters(c, sps.vui, sps.sps_max_sub_layers_minus1, window.width, window.height);
  }
  extensions_and_trailing_bits(c, sps.extensions, true, [&] { sps_range_extension(c, sps.range); });
}

}  // namespace bitexact::hevc
