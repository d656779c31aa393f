#include "codec/h264/syntax/vui.h"

namespace bitexact::h264 {
namespace {

// E.1.2
void hrd_parameters(HeaderCoder& c, Hrd& hrd) {
  const Clause clause(c, "E.2.2");
  c.ue("cpb_cnt_minus1", hrd.cpb_cnt_minus1, {0, 31});
  c.u("bit_rate_scale", 4, hrd.bit_rate_scale);
  c.u("cpb_size_scale", 4, hrd.cpb_size_scale);
  hrd.schedules.resize(hrd.cpb_cnt_minus1 + 1);
  Range rates = harmless(kAnyUe);
  Range sizes = harmless(kAnyUe);
  for (int i = 0; i <= hrd.cpb_cnt_minus1; ++i) {
    Hrd::Schedule& schedule = hrd.schedules[i];
    rates.max = kAnyUe.max - (hrd.cpb_cnt_minus1 - i);  // each later schedule needs a higher rate
    c.ue({"bit_rate_value_minus1", i}, schedule.bit_rate_value_minus1, rates);
    c.ue({"cpb_size_value_minus1", i}, schedule.cpb_size_value_minus1, sizes);
    c.flag({"cbr_flag", i}, schedule.cbr_flag);
    rates.min = int64_t{schedule.bit_rate_value_minus1} + 1;
    sizes.max = schedule.cpb_size_value_minus1;
  }
  c.u("initial_cpb_removal_delay_length_minus1", 5, hrd.initial_cpb_removal_delay_length_minus1);
  c.u("cpb_removal_delay_length_minus1", 5, hrd.cpb_removal_delay_length_minus1);
  c.u("dpb_output_delay_length_minus1", 5, hrd.dpb_output_delay_length_minus1);
  c.u("time_offset_length", 5, hrd.time_offset_length);
}

void bitstream_restriction(HeaderCoder& c, Vui& vui, int max_num_ref_frames) {
  c.flag("motion_vectors_over_pic_boundaries_flag", vui.motion_vectors_over_pic_boundaries_flag);
  c.ue("max_bytes_per_pic_denom", vui.max_bytes_per_pic_denom, harmless({0, 16}));
  c.ue("max_bits_per_mb_denom", vui.max_bits_per_mb_denom, harmless({0, 16}));
  // Editions before 2016 allowed 16.
  c.ue("log2_max_mv_length_horizontal", vui.log2_max_mv_length_horizontal, harmless({0, 16}));
  c.ue("log2_max_mv_length_vertical", vui.log2_max_mv_length_vertical, harmless({0, 16}));
  c.ue("max_num_reorder_frames", vui.max_num_reorder_frames, harmless({0, 16}));
  c.ue("max_dec_frame_buffering", vui.max_dec_frame_buffering,
       harmless({std::max(max_num_ref_frames, vui.max_num_reorder_frames), 16}));
}

}  // namespace

void vui_parameters(HeaderCoder& c, Vui& vui, int max_num_ref_frames) {
  const Clause clause(c, "E.2.1");
  video_signal(c, vui.signal, "matrix_coefficients");
  c.flag("timing_info_present_flag", vui.timing_info_present_flag);
  if (vui.timing_info_present_flag) {
    c.u("num_units_in_tick", 32, vui.num_units_in_tick, harmless({1, 0xffffffff}));
    c.u("time_scale", 32, vui.time_scale, harmless({1, 0xffffffff}));
    c.flag("fixed_frame_rate_flag", vui.fixed_frame_rate_flag);
  }
  c.flag("nal_hrd_parameters_present_flag", vui.nal_hrd_parameters_present_flag);
  if (vui.nal_hrd_parameters_present_flag) hrd_parameters(c, vui.nal_hrd);
  c.flag("vcl_hrd_parameters_present_flag", vui.vcl_hrd_parameters_present_flag);
  if (vui.vcl_hrd_parameters_present_flag) hrd_parameters(c, vui.vcl_hrd);
  if (vui.nal_hrd_parameters_present_flag || vui.vcl_hrd_parameters_present_flag)
    c.flag("low_delay_hrd_flag", vui.low_delay_hrd_flag, harmless(only_if(!vui.fixed_frame_rate_flag)));
  c.flag("pic_struct_present_flag", vui.pic_struct_present_flag);
  c.flag("bitstream_restriction_flag", vui.bitstream_restriction_flag);
  if (vui.bitstream_restriction_flag) bitstream_restriction(c, vui, max_num_ref_frames);
}

}  // namespace bitexact::h264
