// The start of vui_parameters(), which is the same in both standards.
#pragma once

#include "codec/coder/header_coder.h"
#include "codec/picture/output.h"

namespace bitexact {

inline constexpr int kExtendedSar = 255;

struct VideoSignal {
  // Table E-1
  Ratio sample_aspect() const;

  bool operator==(const VideoSignal&) const = default;

  bool aspect_ratio_info_present_flag = false;
  int aspect_ratio_idc = 0;
  int sar_width = 0;
  int sar_height = 0;
  bool overscan_info_present_flag = false;
  bool overscan_appropriate_flag = false;
  bool video_signal_type_present_flag = false;
  int video_format = 5;
  bool video_full_range_flag = false;
  bool colour_description_present_flag = false;
  int colour_primaries = 2;
  int transfer_characteristics = 2;
  int matrix_coeffs = 2;
  bool chroma_loc_info_present_flag = false;
  uint32_t chroma_sample_loc_type_top_field = 0;
  uint32_t chroma_sample_loc_type_bottom_field = 0;
};

// E.2.1 in H.265, E.1.1 in H.264, which spells out "matrix_coefficients".
void video_signal(HeaderCoder& c, VideoSignal& v, const char* matrix_coeffs_name);

}  // namespace bitexact
