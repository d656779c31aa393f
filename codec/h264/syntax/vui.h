// Video usability information (Annex E).
#pragma once

#include <cstdint>
#include <vector>

#include "codec/coder/header_coder.h"
#include "codec/coder/video_signal.h"

namespace bitexact::h264 {

struct Hrd {
  struct Schedule {
    uint32_t bit_rate_value_minus1 = 0;
    uint32_t cpb_size_value_minus1 = 0;
    bool cbr_flag = false;

    bool operator==(const Schedule&) const = default;
  };

  int cpb_cnt_minus1 = 0;
  int bit_rate_scale = 0;
  int cpb_size_scale = 0;
  std::vector<Schedule> schedules;
  int initial_cpb_removal_delay_length_minus1 = 23;
  int cpb_removal_delay_length_minus1 = 23;
  int dpb_output_delay_length_minus1 = 23;
  int time_offset_length = 24;

  bool operator==(const Hrd&) const = default;
};

struct Vui {
  VideoSignal signal;
  bool timing_info_present_flag = false;
  uint32_t num_units_in_tick = 0;
  uint32_t time_scale = 0;
  bool fixed_frame_rate_flag = false;
  bool nal_hrd_parameters_present_flag = false;
  Hrd nal_hrd;
  bool vcl_hrd_parameters_present_flag = false;
  Hrd vcl_hrd;
  bool low_delay_hrd_flag = false;
  bool pic_struct_present_flag = false;
  bool bitstream_restriction_flag = false;
  bool motion_vectors_over_pic_boundaries_flag = true;
  int max_bytes_per_pic_denom = 2;
  int max_bits_per_mb_denom = 1;
  int log2_max_mv_length_horizontal = 15;
  int log2_max_mv_length_vertical = 15;
  int max_num_reorder_frames = 0;
  int max_dec_frame_buffering = 0;

  bool operator==(const Vui&) const = default;
};

// E.1.1
void vui_parameters(HeaderCoder& c, Vui& vui, int max_num_ref_frames);

}  // namespace bitexact::h264
