#include "conformance/reduce/hevc/headers.h"

#include <utility>

namespace bitexact::hevc {
namespace {

const std::vector<HeaderTool> kTools{
    {"chroma-format", {"chroma_format_idc"}, 1},
    {"bit-depth", {"bit_depth_luma_minus8", "bit_depth_chroma_minus8"}},
    {"cropping", {"conformance_window_flag"}},
    {"vui",
     {"vui_parameters_present_flag", "aspect_ratio_info_present_flag", "overscan_info_present_flag",
      "video_signal_type_present_flag", "chroma_loc_info_present_flag", "default_display_window_flag",
      "bitstream_restriction_flag"}},
    {"timing", {"vps_timing_info_present_flag", "vui_timing_info_present_flag"}},
    {"hrd",
     {"vps_num_hrd_parameters", "vui_hrd_parameters_present_flag", "nal_hrd_parameters_present_flag",
      "vcl_hrd_parameters_present_flag", "sub_pic_hrd_params_present_flag", "cpb_cnt_minus1"}},
    {"layer-sets", {"vps_num_layer_sets_minus1"}},
    {"sub-layer-profiles", {"sub_layer_profile_present_flag", "sub_layer_level_present_flag"}},
    {"latency-in-vps", {"vps_max_latency_increase_plus1"}},
    {"extension-data",
     {"vps_extension_flag", "sps_multilayer_extension_flag", "sps_3d_extension_flag",
      "sps_scc_extension_flag", "sps_extension_4bits", "pps_multilayer_extension_flag",
      "pps_3d_extension_flag", "pps_scc_extension_flag", "pps_extension_4bits",
      "slice_segment_header_extension_present_flag", "num_extra_slice_header_bits"}},
    {"reference-sets-in-sps", {"num_short_term_ref_pic_sets"}},
    {"hidden-pictures", {"output_flag_present_flag"}},
    {"no-output-of-prior-pics", {"no_output_of_prior_pics_flag"}},
    {"tiles", {"tiles_enabled_flag"}},
    {"wavefronts", {"entropy_coding_sync_enabled_flag"}},
    {"dependent-slices", {"dependent_slice_segments_enabled_flag"}},
    {"cabac-init", {"cabac_init_present_flag"}},
    {"pcm", {"pcm_enabled_flag", "pcm_sample_bit_depth_luma_minus1", "pcm_sample_bit_depth_chroma_minus1"}},
    {"unfiltered-pcm", {"pcm_loop_filter_disabled_flag"}},
    {"lossless", {"transquant_bypass_enabled_flag"}},
    {"constrained-intra", {"constrained_intra_pred_flag"}},
    {"strong-intra-smoothing", {"strong_intra_smoothing_enabled_flag"}},
    {"no-intra-smoothing", {"intra_smoothing_disabled_flag"}},
    {"amp", {"amp_enabled_flag"}},
    {"temporal-mvp", {"sps_temporal_mvp_enabled_flag", "collocated_ref_idx"}},
    {"parallel-merge", {"log2_parallel_merge_level_minus2"}},
    {"mvd-l1-zero", {"mvd_l1_zero_flag"}},
    {"list-modification", {"lists_modification_present_flag"}},
    {"several-references",
     {"num_ref_idx_l0_default_active_minus1", "num_ref_idx_l1_default_active_minus1",
      "num_ref_idx_l0_active_minus1", "num_ref_idx_l1_active_minus1"}},
    {"weighted-prediction",
     {"weighted_pred_flag", "weighted_bipred_flag", "luma_weight_l0_flag", "luma_weight_l1_flag",
      "chroma_weight_l0_flag", "chroma_weight_l1_flag"}},
    {"high-precision-offsets", {"high_precision_offsets_enabled_flag"}},
    {"qp", {"init_qp_minus26", "slice_qp_delta"}},
    {"qp-delta", {"cu_qp_delta_enabled_flag"}},
    {"chroma-qp-offsets",
     {"pps_cb_qp_offset", "pps_cr_qp_offset", "pps_slice_chroma_qp_offsets_present_flag"}},
    {"chroma-qp-offset-lists", {"chroma_qp_offset_list_enabled_flag"}},
    {"scaling-lists",
     {"scaling_list_enabled_flag", "sps_scaling_list_data_present_flag", "pps_scaling_list_data_present_flag",
      "scaling_list_pred_mode_flag"}},
    {"sign-hiding", {"sign_data_hiding_enabled_flag"}},
    {"transform-skip", {"transform_skip_enabled_flag"}},
    {"residual-rotation", {"transform_skip_rotation_enabled_flag"}},
    {"transform-skip-context", {"transform_skip_context_enabled_flag"}},
    {"implicit-rdpcm", {"implicit_rdpcm_enabled_flag"}},
    {"explicit-rdpcm", {"explicit_rdpcm_enabled_flag"}},
    {"extended-precision", {"extended_precision_processing_flag"}},
    {"persistent-rice", {"persistent_rice_adaptation_enabled_flag"}},
    {"cross-component", {"cross_component_prediction_enabled_flag"}},
    {"sao", {"sample_adaptive_offset_enabled_flag", "slice_sao_luma_flag", "slice_sao_chroma_flag"}},
    {"sao-offset-scale", {"log2_sao_offset_scale_luma", "log2_sao_offset_scale_chroma"}},
    {"deblocking",
     {"deblocking_filter_control_present_flag", "pps_deblocking_filter_disabled_flag",
      "slice_deblocking_filter_disabled_flag"},
     1},
    {"deblocking-override", {"deblocking_filter_override_enabled_flag"}},
    {"deblocking-offsets",
     {"pps_beta_offset_div2", "pps_tc_offset_div2", "slice_beta_offset_div2", "slice_tc_offset_div2"}},
};

// The last row or column may be cut by the picture's edge.
int remaining_samples(Edit& edit, Part part, int samples, int CtbSizeY) {
  const int ctbs = ceil_div(samples, CtbSizeY);
  const int left = edit.remaining(part, ctbs);
  return edit.origin(part, left - 1) == ctbs - 1 ? samples - (ctbs - left) * CtbSizeY : left * CtbSizeY;
}

void set_short_term(PictureHeader& header, std::vector<ShortTermEntry> entries) {
  header.short_term_ref_pic_set_sps_flag = false;
  header.short_term = {};
  header.short_term.entries = std::move(entries);
}

void slice_segment_header(HeaderCoder& c, SliceSegment& segment) {
  slice_segment_header_start(c, segment);
  slice_segment_header_rest(c, segment);
}

}  // namespace

Vps HeaderEditor::vps(const Vps& source) {
  return *vps_.get(source, [&] {
    Vps blank;
    blank.vps_extension_data_flag = source.vps_extension_data_flag;
    return respelled(editing_, kTools, source, blank, video_parameter_set_rbsp);
  });
}

std::shared_ptr<const Sps> HeaderEditor::sps(const Sps& source) {
  return sps_.get(source, [&] {
    Sps from = source;
    Edit& edit = editing_.edit;
    from.pic_width_in_luma_samples =
        remaining_samples(edit, Part::columns, source.pic_width_in_luma_samples, source.CtbSizeY());
    from.pic_height_in_luma_samples =
        remaining_samples(edit, Part::rows, source.pic_height_in_luma_samples, source.CtbSizeY());
    if (edit.renumbers()) from.long_term_ref_pics_present_flag = false;
    Sps blank;
    blank.extensions.extension_data_flag = source.extensions.extension_data_flag;
    return respelled(editing_, kTools, from, blank, seq_parameter_set_rbsp);
  });
}

std::shared_ptr<const Pps> HeaderEditor::pps(const Pps& source, const Sps& sps) {
  return pps_.get({source, &sps}, [&] {
    Pps blank;
    blank.extensions.extension_data_flag = source.extensions.extension_data_flag;
    return respelled(editing_, kTools, source, blank,
                     [&](HeaderCoder& c, Pps& set) { pic_parameter_set_rbsp(c, set, sps); });
  });
}

void HeaderEditor::drop_picture(const SliceSegment& source) {
  dropped_[source.header.slice.picture.slice_pic_order_cnt_lsb] = true;
  irap_dropped_ = irap_dropped_ || source.nal.header.is_irap();
}

void HeaderEditor::begin_picture(const SliceSegment& source) {
  picture_ = source;
  picture_.active.sps = sps(source.sps());
  picture_.active.pps = pps(source.pps(), picture_.sps());
  PictureHeader& header = picture_.header.slice.picture;
  if (picture_.sps().short_term_sets != source.sps().short_term_sets)
    set_short_term(header, header.short_term.entries);
  if (editing_.edit.renumbers())
    renumber();
  else
    forget_dropped_references();
  dropped_[header.slice_pic_order_cnt_lsb] = irap_dropped_ = false;
}

void HeaderEditor::renumber() {
  const Sps& sps = picture_.sps();
  const bool idr = irap_dropped_ || picture_.nal.header.is_irap();
  pictures_since_idr_ = idr ? 0 : pictures_since_idr_ + 1;
  picture_.nal.header = {idr ? IDR_N_LP : TRAIL_R};
  picture_.header.no_output_of_prior_pics_flag = false;
  PictureHeader header;
  header.slice_pic_order_cnt_lsb = pictures_since_idr_ % sps.MaxPicOrderCntLsb();
  header.slice_temporal_mvp_enabled_flag = sps.sps_temporal_mvp_enabled_flag;
  const int references =
      std::min({pictures_since_idr_, sps.highest_sub_layer().max_dec_pic_buffering_minus1, 4});
  for (int i = 1; i <= references; ++i) header.short_term.entries.push_back({-i, true});
  picture_.header.slice.picture = header;
}

// No reference is ever added, so the rules on which pictures may be one still hold.
void HeaderEditor::forget_dropped_references() {
  if (irap_dropped_ && !picture_.nal.header.is_irap()) invalid("", "a picture has lost its IRAP picture");
  PictureHeader& header = picture_.header.slice.picture;
  const auto is_dropped = [&](int poc) { return dropped_[poc & (picture_.sps().MaxPicOrderCntLsb() - 1)]; };
  std::vector<ShortTermEntry> entries = header.short_term.entries;
  if (std::erase_if(entries,
                    [&](auto& e) { return is_dropped(header.slice_pic_order_cnt_lsb + e.delta_poc); }) > 0)
    set_short_term(header, entries);

  const int from_sps = header.num_long_term_sps;
  int cycles = 0;  // of dropped entries: DeltaPocMsbCycleLt adds them up (7.4.7.1)
  int i = 0;
  for (LongTermEntry entry : std::exchange(header.long_term, {})) {
    if (i == from_sps) cycles = 0;
    if (is_dropped(entry.poc_lsb_lt)) {
      cycles += entry.delta_poc_msb_cycle_lt;
      header.num_long_term_sps -= i < from_sps;
    } else {
      if (entry.delta_poc_msb_present_flag) entry.delta_poc_msb_cycle_lt += std::exchange(cycles, 0);
      header.long_term.push_back(entry);
    }
    ++i;
  }
}

SliceSegment HeaderEditor::segment(const SliceSegment& source, int slice_segment_address,
                                   const SliceHeader* slice) {
  SliceSegment from{
      {picture_.nal.header, source.nal.framing}, source.header, picture_.active, source.variants};
  SliceSegmentHeader& h = from.header;
  h.first_slice_segment_in_pic_flag = slice_segment_address == 0;
  h.slice_segment_address = slice_segment_address;
  h.no_output_of_prior_pics_flag = picture_.header.no_output_of_prior_pics_flag;
  h.dependent_slice_segment_flag = slice != nullptr;
  h.entry_point_offset_minus1.clear();
  h.slice.picture = picture_.header.slice.picture;
  int& slice_type = h.slice.slice_type;
  if (h.slice.picture.NumPicTotalCurr() == 0) slice_type = kSliceI;
  if (slice == nullptr && slice_type == kSliceB && editing_.edit.drops("b-slices")) slice_type = kSliceP;
  if (slice == nullptr && slice_type != kSliceI && editing_.edit.drops("inter")) slice_type = kSliceI;

  SliceSegment to =
      respelled(editing_, kTools, from, {from.nal, {}, from.active, from.variants}, slice_segment_header);
  if (slice != nullptr) to.header.slice = *slice;
  to.header.offset_len_minus1 = h.offset_len_minus1;
  return to;
}

}  // namespace bitexact::hevc
