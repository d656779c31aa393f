#pragma once

#include "codec/coder/video_signal.h"
#include "codec/hevc/syntax/hrd.h"

namespace bitexact::hevc {

struct Vui {
  VideoSignal signal;
  bool neutral_chroma_indication_flag = false;
  bool field_seq_flag = false;
  bool frame_field_info_present_flag = false;
  bool default_display_window_flag = false;
  uint32_t def_disp_win_left_offset = 0;
  uint32_t def_disp_win_right_offset = 0;
  uint32_t def_disp_win_top_offset = 0;
  uint32_t def_disp_win_bottom_offset = 0;
  bool vui_timing_info_present_flag = false;
  TimingInfo timing;
  bool vui_hrd_parameters_present_flag = false;
  HrdParameters hrd;
  bool bitstream_restriction_flag = false;
  bool tiles_fixed_structure_flag = false;
  bool motion_vectors_over_pic_boundaries_flag = true;
  bool restricted_ref_pic_lists_flag = false;
  uint32_t min_spatial_segmentation_idc = 0;
  uint32_t max_bytes_per_pic_denom = 2;
  uint32_t max_bits_per_min_cu_denom = 1;
  uint32_t log2_max_mv_length_horizontal = 15;
  uint32_t log2_max_mv_length_vertical = 15;

  bool operator==(const Vui&) const = default;
};

// E.2.1. `width` and `height` are the conformance window's, in the units of its offsets.
void vui_parameters(HeaderCoder& c, Vui& vui, int sps_max_sub_layers_minus1, int64_t width, int64_t height);

}  // namespace bitexact::hevc
