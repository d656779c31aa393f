#include "codec/hevc/encode/headers.h"

#include "codec/hevc/syntax/profiles.h"

namespace bitexact::hevc {
namespace {

constexpr int kMinCbSizeY = 8;

// The table has the narrower profiles first.
const Profile& profile_for(const PictureFormat& format) {
  return *std::ranges::find_if(profiles(), [&](const Profile& profile) {
    return profile.pictures == Profile::kAny && format.bit_depth_luma <= profile.max_bit_depth &&
           format.chroma_format_idc <= profile.max_chroma_format_idc &&
           (format.chroma_format_idc != 0 || profile.allows_monochrome());
  });
}

// At a constant QP, the bit rate is not known beforehand. Every level has room for our references.
const Level& level_for(const SequencePlan& sequence, const PictureFormat& format) {
  for (const Level& level : levels())
    if (level.holds(format.width, format.height) &&
        (sequence.keeps_pace(format.width * format.height, level.MaxLumaSr) || &level == &levels().back()))
      return level;
  sequence.refuse_size();
}

void set_format(Sps& sps, const SequencePlan& sequence) {
  const PictureFormat format = sequence.coded_format(kMinCbSizeY);
  sps.ptl.general = profile_for(format).indication();
  sps.ptl.general_level_idc = level_for(sequence, format).idc;
  sps.chroma_format_idc = format.chroma_format_idc;
  sps.pic_width_in_luma_samples = format.width;
  sps.pic_height_in_luma_samples = format.height;
  const Rect margin = sequence.cropped_margin(kMinCbSizeY);
  sps.conformance_window_flag = margin != Rect{};
  sps.conf_win_right_offset = margin.width;
  sps.conf_win_bottom_offset = margin.height;
  sps.bit_depth_luma_minus8 = sps.bit_depth_chroma_minus8 = format.bit_depth_luma - 8;
  sps.vui_parameters_present_flag = true;
  sps.vui.signal = sequence.signal();
  sps.vui.timing.time_scale = static_cast<uint32_t>(sequence.video.frame_rate.numerator);
  sps.vui.timing.num_units_in_tick = static_cast<uint32_t>(sequence.video.frame_rate.denominator);
  sps.vui.vui_timing_info_present_flag = sps.vui.timing.time_scale != 0;
  sps.vui.bitstream_restriction_flag = true;
  sps.vui.max_bytes_per_pic_denom = sps.vui.max_bits_per_min_cu_denom = 0;  // no promise
}

Sps choose_sps(const SequencePlan& sequence) {
  Sps sps;
  set_format(sps, sequence);
  sps.log2_max_pic_order_cnt_lsb_minus4 = 1;
  sps.ordering.layers[0] = {sequence.gop.reference_pictures, sequence.gop.reordered_pictures};
  sps.log2_diff_max_min_luma_coding_block_size = 3;
  sps.log2_diff_max_min_luma_transform_block_size = 3;
  sps.max_transform_hierarchy_depth_inter = sps.max_transform_hierarchy_depth_intra = 1;
  sps.sample_adaptive_offset_enabled_flag = !sequence.options.lossless;
  // PCM keeps noise within the limit on bits for each CTU.
  sps.pcm_enabled_flag = true;
  sps.pcm_sample_bit_depth_luma_minus1 = sps.pcm_sample_bit_depth_chroma_minus1 = sps.BitDepth(0) - 1;
  sps.log2_diff_max_min_pcm_luma_coding_block_size = 2;
  sps.sps_temporal_mvp_enabled_flag = true;
  sps.strong_intra_smoothing_enabled_flag = true;
  return sps;
}

Pps choose_pps(const EncodeOptions& options) {
  Pps pps;
  pps.init_qp_minus26 = (options.lossless ? 0 : options.qp) - 26;
  pps.num_ref_idx_default_active_minus1 = {kMostReferencesInList - 1, 0};
  pps.sign_data_hiding_enabled_flag = pps.transform_skip_enabled_flag = !options.lossless;
  pps.transquant_bypass_enabled_flag = options.lossless;
  pps.deblocking_filter_control_present_flag = pps.pps_deblocking_filter_disabled_flag = options.lossless;
  return pps;
}

void set_references(SliceHeader& h, const PicturePlan& plan, const Sps& sps, const Pps& pps) {
  h.picture.slice_pic_order_cnt_lsb = plan.order % sps.MaxPicOrderCntLsb();
  for (const int order : plan.held) {
    const std::vector<int>& list = plan.lists[order > plan.order];
    h.picture.short_term.entries.push_back({order - plan.order, std::ranges::count(list, order) > 0});
  }
  sort_entries(h.picture.short_term.entries);
  for (int X = 0; X < 2; ++X)
    h.num_ref_idx_active_minus1[X] = std::max(0, static_cast<int>(plan.lists[X].size()) - 1);
  h.num_ref_idx_active_override_flag = h.num_ref_idx_active_minus1 != pps.num_ref_idx_default_active_minus1;
  h.picture.slice_temporal_mvp_enabled_flag = true;
  h.collocated_from_l0_flag = plan.type == PictureType::P;
}

}  // namespace

ActiveParameterSets choose_parameter_sets(const SequencePlan& sequence) {
  return {std::make_shared<Sps>(choose_sps(sequence)), std::make_shared<Pps>(choose_pps(sequence.options))};
}

SliceSegment slice_segment_for(const SequencePlan& sequence, const PicturePlan& plan,
                               const ActiveParameterSets& active) {
  SliceSegment segment;
  segment.active = active;
  segment.variants = sequence.options.variants;
  const bool intra = plan.type == PictureType::I;
  segment.nal.header.nal_unit_type = intra ? IDR_N_LP : plan.is_reference ? TRAIL_R : TRAIL_N;
  SliceHeader& h = segment.header.slice;
  h.slice_type = intra ? kSliceI : plan.type == PictureType::P ? kSliceP : kSliceB;
  if (!intra) set_references(h, plan, *active.sps, *active.pps);
  h.slice_qp_delta = sequence.options.lossless ? 0 : plan.qp - sequence.options.qp;
  h.slice_sao_luma_flag = active.sps->sample_adaptive_offset_enabled_flag;
  h.slice_sao_chroma_flag = h.slice_sao_luma_flag && active.sps->ChromaArrayType() != 0;
  h.slice_deblocking_filter_disabled_flag = active.pps->pps_deblocking_filter_disabled_flag;
  return segment;
}

}  // namespace bitexact::hevc
