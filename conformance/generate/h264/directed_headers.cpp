// Parameter sets at the ends of their ranges, and the byte stream around the slices.
#include "conformance/generate/h264/script.h"
#include "conformance/generate/h264/sequence.h"
#include "conformance/generate/tags.h"

namespace bitexact::h264 {
namespace {

constexpr uint32_t kAllOnes = 0xffffffff;

// A few pictures, with a delimiter or other things where the workshop's tools ask for them.
void some_pictures(Script& s, int count) {
  for (int i = 0; i < count; ++i) {
    const bool intra = i % 4 == 0 || !s.w.profile.has(tool::kInter);
    s.add(intra ? SliceType::I : SliceType::P, {.idr = intra, .poc = {2 * (i % 4), 2 * (i % 4)}}, {},
          {.bits = 10});
  }
}

// Of one macroblock, at the level where the smallest access units can keep the oddest schedules.
Sps with_all_parts(const Script& s, int seq_parameter_set_id) {
  Sps sps = s.sps;
  sps.seq_parameter_set_id = seq_parameter_set_id;
  sps.level_idc = 62;
  sps.pic_width_in_mbs_minus1 = sps.pic_height_in_map_units_minus1 = 0;
  sps.frame_cropping_flag = sps.vui_parameters_present_flag = true;
  Vui& vui = sps.vui;
  VideoSignal& v = vui.signal;
  v.aspect_ratio_info_present_flag = v.overscan_info_present_flag = v.video_signal_type_present_flag = true;
  v.colour_description_present_flag = v.chroma_loc_info_present_flag = true;
  vui.timing_info_present_flag = vui.nal_hrd_parameters_present_flag = vui.bitstream_restriction_flag = true;
  v.aspect_ratio_idc = kExtendedSar;
  return sps;
}

void set_lengths(Hrd& hrd, int value) {
  hrd.initial_cpb_removal_delay_length_minus1 = hrd.cpb_removal_delay_length_minus1 = value;
  hrd.dpb_output_delay_length_minus1 = hrd.time_offset_length = value;
}

Sps highest_sps(const Script& s) {
  Sps sps = with_all_parts(s, 31);
  Vui& vui = sps.vui;
  sps.log2_max_frame_num_minus4 = sps.log2_max_pic_order_cnt_lsb_minus4 = 12;
  sps.max_num_ref_frames = vui.max_num_reorder_frames = vui.max_dec_frame_buffering =
      s.w.profile.has(tool::kInter) ? 16 : 0;
  sps.gaps_in_frame_num_value_allowed_flag = true;
  sps.frame_crop_left_offset = sps.frame_crop_top_offset = 7;
  vui.signal.sar_width = 65535;
  vui.signal.overscan_appropriate_flag = vui.signal.video_full_range_flag = true;
  vui.signal.chroma_sample_loc_type_top_field = vui.signal.chroma_sample_loc_type_bottom_field = 5;
  vui.num_units_in_tick = vui.time_scale = kAllOnes;
  vui.fixed_frame_rate_flag = vui.vcl_hrd_parameters_present_flag = vui.pic_struct_present_flag = true;
  vui.nal_hrd.cpb_cnt_minus1 = 31;
  for (uint32_t i = 0; i < 32; ++i)
    vui.nal_hrd.schedules.push_back(
        {i < 31 ? 1000 + i : kAllOnes - 1, i > 0 ? 1U << 20 : kAllOnes - 1, i % 2 == 1});
  vui.vcl_hrd = {0, 15, 15, {{}}};
  set_lengths(vui.nal_hrd, 31);
  set_lengths(vui.vcl_hrd, 31);
  vui.max_bytes_per_pic_denom = vui.max_bits_per_mb_denom = 16;
  return sps;
}

Sps lowest_sps(const Script& s) {
  Sps sps = with_all_parts(s, 1);
  Vui& vui = sps.vui;
  sps.max_num_ref_frames = 0;
  sps.pic_order_cnt_type = 1;
  sps.num_ref_frames_in_pic_order_cnt_cycle = 255;
  sps.offset_for_ref_frame.assign(255, 0);
  sps.frame_crop_right_offset = sps.frame_crop_bottom_offset = 7;
  vui.signal.sar_height = 65535;
  vui.signal.video_format = 0;
  vui.num_units_in_tick = vui.time_scale = 1;
  vui.low_delay_hrd_flag = true;
  vui.nal_hrd = {0, 0, 0, {{12'000'000, 100'000, false}}};
  set_lengths(vui.nal_hrd, 0);
  vui.motion_vectors_over_pic_boundaries_flag = false;
  vui.max_bytes_per_pic_denom = vui.max_bits_per_mb_denom = 0;
  vui.log2_max_mv_length_horizontal = vui.log2_max_mv_length_vertical = 0;
  return sps;
}

// Both ends of every element that is in every profile.
Pps extreme_pps(const Sps& sps, bool highest) {
  Pps pps;
  pps.pic_parameter_set_id = highest ? 255 : 1;
  pps.seq_parameter_set_id = sps.seq_parameter_set_id;
  pps.num_ref_idx_default_active_minus1.fill(highest ? 31 : 0);
  pps.pic_init_qp_minus26 = pps.pic_init_qs_minus26 = highest ? 25 : -26;
  pps.chroma_qp_index_offset = pps.second_chroma_qp_index_offset = highest ? 12 : -12;
  pps.more_rbsp_data = profile_of(sps).has(tool::kHighTools);
  if (!profile_of(sps).has(tool::kSliceGroups)) return pps;
  pps.num_slice_groups_minus1 = highest ? 7 : 1;
  pps.slice_group_map_type = highest ? 6 : 2;
  return pps;
}

void unused_parameter_sets(Script& s) {
  some_pictures(s, 1);
  for (const bool highest : {true, false}) {
    const Sps sps = highest ? highest_sps(s) : lowest_sps(s);
    s.composer.send(sps);
    s.composer.send(extreme_pps(sps, highest), sps);
  }
  Sps third = s.sps;
  third.seq_parameter_set_id = 2;
  third.pic_order_cnt_type = 1;
  third.delta_pic_order_always_zero_flag = true;
  set_level(third, levels()[1]);
  third.constraint_set_flag[2] = third.profile_idc == 66;
  if (s.w.profile.chroma_format_idc == 3) {
    third.chroma_format_idc = 3;
    VideoSignal& v = third.vui.signal;
    third.vui_parameters_present_flag = v.video_signal_type_present_flag = v.colour_description_present_flag =
        true;
    v.matrix_coeffs = 0;
  }
  s.composer.send(third);
  s.composer.repeat_sps();
  s.composer.send(s.pps);
  some_pictures(s, 2);
}

void reserved_values(Script& s) {
  some_pictures(s, 1);
  for (const int value : {0, 255}) {
    Sps sps = value == 0 ? lowest_sps(s) : highest_sps(s);
    sps.reserved_zero_2bits = 3;
    if (sps.profile_idc == 66 || !s.w.profile.has(tool::kInter))
      sps.constraint_set_flag[4] = sps.constraint_set_flag[5] = true;
    VideoSignal& v = sps.vui.signal;
    v.colour_primaries = v.transfer_characteristics = value;
    v.matrix_coeffs = std::max(value, 3);
    v.aspect_ratio_idc = std::min(value, 254);
    v.video_format = 7;
    s.composer.send(sps);
  }
  s.w.note("reserved-values");
  s.w.add_tag(tag::kIgnoredData);
  some_pictures(s, 2);
}

std::function<void(Script&)> with_tools(const std::vector<const char*>& tools) {
  return [tools](Script& s) {
    for (const char* tool : tools) s.w.tools[tool] = true;
    s.pps.entropy_coding_mode_flag = s.w.profile.has(tool::kCabac);
    some_pictures(s, 9);
  };
}

}  // namespace

std::vector<Directed> header_streams() {
  return {
      scripted("unused-parameter-sets", kLowestProfile,
               "Parameter sets that no slice activates have values at both ends of their ranges (7.4.1.2.1).",
               unused_parameter_sets),
      scripted("reserved-values", kLowestProfile,
               "Sequence parameter sets have reserved values, which a decoder ignores (7.4.2.1.1, E.2.1).",
               reserved_values),
      scripted(
          "padded-access-units", kLowestProfile,
          "Delimiters, filler, SEI messages and end markers stand around the slices (7.4.1.2.3).",
          with_tools({"delimiters", "filler", "sei-messages", "end-markers", "cabac-zero-words", "hrd"})),
      scripted("zero-padding", kLowestProfile, "Zero bytes lead and trail NAL units (B.1.2).",
               with_tools({"zero-padding"})),
      scripted("ignored-nal-units", kLowestProfile,
               "A decoder passes over reserved and unspecified NAL units, and those of other layers (7.4.1).",
               with_tools({"reserved-nal-units", "higher-layers", "sps-extension", "sei-messages",
                           "reserved-sei"}))};
}

}  // namespace bitexact::h264
