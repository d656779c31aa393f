#include "codec/coder/video_signal.h"

#include <array>

namespace bitexact {

Ratio VideoSignal::sample_aspect() const {
  static constexpr std::array<Ratio, 17> kRatios = {{{0, 0},
                                                     {1, 1},
                                                     {12, 11},
                                                     {10, 11},
                                                     {16, 11},
                                                     {40, 33},
                                                     {24, 11},
                                                     {20, 11},
                                                     {32, 11},
                                                     {80, 33},
                                                     {18, 11},
                                                     {15, 11},
                                                     {64, 33},
                                                     {160, 99},
                                                     {4, 3},
                                                     {3, 2},
                                                     {2, 1}}};
  if (aspect_ratio_idc == kExtendedSar && sar_width != 0 && sar_height != 0) return {sar_width, sar_height};
  return aspect_ratio_idc < std::ssize(kRatios) ? kRatios[aspect_ratio_idc] : Ratio{};
}

void video_signal(HeaderCoder& c, VideoSignal& v, const char* matrix_coeffs_name) {
  c.flag("aspect_ratio_info_present_flag", v.aspect_ratio_info_present_flag);
  if (v.aspect_ratio_info_present_flag) {
    c.u("aspect_ratio_idc", 8, v.aspect_ratio_idc);
    if (v.aspect_ratio_idc == kExtendedSar) {
      c.u("sar_width", 16, v.sar_width);
      c.u("sar_height", 16, v.sar_height);
    }
  }
  c.flag("overscan_info_present_flag", v.overscan_info_present_flag);
  if (v.overscan_info_present_flag) c.flag("overscan_appropriate_flag", v.overscan_appropriate_flag);
  c.flag("video_signal_type_present_flag", v.video_signal_type_present_flag);
  if (v.video_signal_type_present_flag) {
    c.u("video_format", 3, v.video_format, others_reserved({0, 5}));
    c.flag("video_full_range_flag", v.video_full_range_flag);
    c.flag("colour_description_present_flag", v.colour_description_present_flag);
    if (v.colour_description_present_flag) {
      c.u("colour_primaries", 8, v.colour_primaries);
      c.u("transfer_characteristics", 8, v.transfer_characteristics);
      c.u(matrix_coeffs_name, 8, v.matrix_coeffs);
    }
  }
  c.flag("chroma_loc_info_present_flag", v.chroma_loc_info_present_flag);
  if (v.chroma_loc_info_present_flag) {
    c.ue("chroma_sample_loc_type_top_field", v.chroma_sample_loc_type_top_field, harmless({0, 5}));
    c.ue("chroma_sample_loc_type_bottom_field", v.chroma_sample_loc_type_bottom_field, harmless({0, 5}));
  }
}

}  // namespace bitexact
