#include "codec/hevc/syntax/vui.h"

namespace bitexact::hevc {
namespace {

void bitstream_restriction(HeaderCoder& c, Vui& vui) {
  c.flag("tiles_fixed_structure_flag", vui.tiles_fixed_structure_flag);
  c.flag("motion_vectors_over_pic_boundaries_flag", vui.motion_vectors_over_pic_boundaries_flag);
  c.flag("restricted_ref_pic_lists_flag", vui.restricted_ref_pic_lists_flag);
  c.ue("min_spatial_segmentation_idc", vui.min_spatial_segmentation_idc, harmless({0, 4095}));
  c.ue("max_bytes_per_pic_denom", vui.max_bytes_per_pic_denom, harmless({0, 16}));
  c.ue("max_bits_per_min_cu_denom", vui.max_bits_per_min_cu_denom, harmless({0, 16}));
  c.ue("log2_max_mv_length_horizontal", vui.log2_max_mv_length_horizontal, harmless({0, 15}));
  c.ue("log2_max_mv_length_vertical", vui.log2_max_mv_length_vertical, harmless({0, 15}));
}

}  // namespace

void vui_parameters(HeaderCoder& c, Vui& vui, int sps_max_sub_layers_minus1, int64_t width, int64_t height) {
  const Clause clause(c, "E.3.1");
  video_signal(c, vui.signal, "matrix_coeffs");
  c.flag("neutral_chroma_indication_flag", vui.neutral_chroma_indication_flag);
  c.flag("field_seq_flag", vui.field_seq_flag);
  c.flag("frame_field_info_present_flag", vui.frame_field_info_present_flag,
         harmless({vui.field_seq_flag, 1}));
  c.flag("default_display_window_flag", vui.default_display_window_flag);
  if (vui.default_display_window_flag) {
    c.ue("def_disp_win_left_offset", vui.def_disp_win_left_offset, harmless({0, width - 1}));
    c.ue("def_disp_win_right_offset", vui.def_disp_win_right_offset,
         harmless({0, width - 1 - vui.def_disp_win_left_offset}));
    c.ue("def_disp_win_top_offset", vui.def_disp_win_top_offset, harmless({0, height - 1}));
    c.ue("def_disp_win_bottom_offset", vui.def_disp_win_bottom_offset,
         harmless({0, height - 1 - vui.def_disp_win_top_offset}));
  }
  c.flag("vui_timing_info_present_flag", vui.vui_timing_info_present_flag);
  if (vui.vui_timing_info_present_flag) {
    timing_info(c, vui.timing, false);
    c.flag("vui_hrd_parameters_present_flag", vui.vui_hrd_parameters_present_flag);
    if (vui.vui_hrd_parameters_present_flag) hrd_parameters(c, vui.hrd, true, sps_max_sub_layers_minus1);
  }
  c.flag("bitstream_restriction_flag", vui.bitstream_restriction_flag);
  if (vui.bitstream_restriction_flag) bitstream_restriction(c, vui);
}

}  // namespace bitexact::hevc
