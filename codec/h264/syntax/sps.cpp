#include "codec/h264/syntax/sps.h"

#include <algorithm>

namespace bitexact::h264 {
namespace {

// The standard bounds a picture's size only through the levels. This keeps its arithmetic inside an int.
constexpr Range kSizeInMbsMinus1{0, (1 << 24) - 1};

bool codes_chroma_format(int profile_idc) {
  constexpr std::array kWithChromaFormat{100, 110, 122, 244, 44, 83, 86, 118, 128, 138, 139, 134, 135};
  return std::ranges::find(kWithChromaFormat, profile_idc) != kWithChromaFormat.end();
}

void profile_and_level(HeaderCoder& c, Sps& sps) {
  constexpr std::array kNames{"constraint_set0_flag", "constraint_set1_flag", "constraint_set2_flag",
                              "constraint_set3_flag", "constraint_set4_flag", "constraint_set5_flag"};
  c.u("profile_idc", 8, sps.profile_idc);
  for (size_t i = 0; i < kNames.size(); ++i) c.flag(kNames[i], sps.constraint_set_flag[i]);
  c.u("reserved_zero_2bits", 2, sps.reserved_zero_2bits, others_reserved(exactly(0)));
  c.u("level_idc", 8, sps.level_idc);
}

void sample_format(HeaderCoder& c, Sps& sps) {
  c.ue("chroma_format_idc", sps.chroma_format_idc, {0, 3});
  if (sps.chroma_format_idc == 3) c.flag("separate_colour_plane_flag", sps.separate_colour_plane_flag);
  c.ue("bit_depth_luma_minus8", sps.bit_depth_luma_minus8, {0, 6});
  c.ue("bit_depth_chroma_minus8", sps.bit_depth_chroma_minus8, {0, 6});
  c.flag("qpprime_y_zero_transform_bypass_flag", sps.qpprime_y_zero_transform_bypass_flag);
  c.flag("seq_scaling_matrix_present_flag", sps.seq_scaling_matrix_present_flag);
  if (sps.seq_scaling_matrix_present_flag)
    scaling_lists(c, sps.scaling_lists, sps.chroma_format_idc != 3 ? 8 : 12, "seq_scaling_list_present_flag");
}

void picture_order(HeaderCoder& c, Sps& sps) {
  c.ue("pic_order_cnt_type", sps.pic_order_cnt_type, {0, 2});
  if (sps.pic_order_cnt_type == 0)
    c.ue("log2_max_pic_order_cnt_lsb_minus4", sps.log2_max_pic_order_cnt_lsb_minus4, {0, 12});
  if (sps.pic_order_cnt_type != 1) return;
  c.flag("delta_pic_order_always_zero_flag", sps.delta_pic_order_always_zero_flag);
  c.se("offset_for_non_ref_pic", sps.offset_for_non_ref_pic, kPocOffset);
  c.se("offset_for_top_to_bottom_field", sps.offset_for_top_to_bottom_field, kPocOffset);
  c.ue("num_ref_frames_in_pic_order_cnt_cycle", sps.num_ref_frames_in_pic_order_cnt_cycle, {0, 255});
  sps.offset_for_ref_frame.resize(sps.num_ref_frames_in_pic_order_cnt_cycle);
  for (int i = 0; i < sps.num_ref_frames_in_pic_order_cnt_cycle; ++i)
    c.se({"offset_for_ref_frame", i}, sps.offset_for_ref_frame[i], kPocOffset);
}

void frame_cropping(HeaderCoder& c, Sps& sps) {
  const int columns = sps.format().width / sps.CropUnitX();
  const int rows = sps.format().height / sps.CropUnitY();
  c.ue("frame_crop_left_offset", sps.frame_crop_left_offset, {0, columns - 1});
  c.ue("frame_crop_right_offset", sps.frame_crop_right_offset, {0, columns - 1 - sps.frame_crop_left_offset});
  c.ue("frame_crop_top_offset", sps.frame_crop_top_offset, {0, rows - 1});
  c.ue("frame_crop_bottom_offset", sps.frame_crop_bottom_offset, {0, rows - 1 - sps.frame_crop_top_offset});
}

}  // namespace

PictureFormat Sps::format() const {
  // Separate colour planes are all decoded as luma is.
  return {16 * PicWidthInMbs(), 16 * FrameHeightInMbs(), chroma_format_idc, BitDepth(0),
          BitDepth(separate_colour_plane_flag ? 0 : 1)};
}

Rect Sps::cropping_rectangle() const {
  return {CropUnitX() * frame_crop_left_offset, CropUnitY() * frame_crop_top_offset,
          format().width - CropUnitX() * (frame_crop_left_offset + frame_crop_right_offset),
          format().height - CropUnitY() * (frame_crop_top_offset + frame_crop_bottom_offset)};
}

void seq_parameter_set_rbsp(HeaderCoder& c, Sps& sps) {
  const Clause clause(c, "7.4.2.1.1");
  profile_and_level(c, sps);
  c.ue("seq_parameter_set_id", sps.seq_parameter_set_id, {0, 31});
  if (codes_chroma_format(sps.profile_idc)) sample_format(c, sps);
  c.ue("log2_max_frame_num_minus4", sps.log2_max_frame_num_minus4, {0, 12});
  picture_order(c, sps);
  c.ue("max_num_ref_frames", sps.max_num_ref_frames, {0, 16});
  c.flag("gaps_in_frame_num_value_allowed_flag", sps.gaps_in_frame_num_value_allowed_flag);
  c.ue("pic_width_in_mbs_minus1", sps.pic_width_in_mbs_minus1, kSizeInMbsMinus1);
  c.ue("pic_height_in_map_units_minus1", sps.pic_height_in_map_units_minus1, kSizeInMbsMinus1);
  c.flag("frame_mbs_only_flag", sps.frame_mbs_only_flag);
  if (!sps.frame_mbs_only_flag) c.flag("mb_adaptive_frame_field_flag", sps.mb_adaptive_frame_field_flag);
  c.flag("direct_8x8_inference_flag", sps.direct_8x8_inference_flag,
         harmless({sps.frame_mbs_only_flag ? 0 : 1, 1}));
  c.flag("frame_cropping_flag", sps.frame_cropping_flag);
  if (sps.frame_cropping_flag) frame_cropping(c, sps);
  c.flag("vui_parameters_present_flag", sps.vui_parameters_present_flag);
  if (sps.vui_parameters_present_flag) vui_parameters(c, sps.vui, sps.max_num_ref_frames);
  rbsp_trailing_bits(c, Breach::lapse);
}

}  // namespace bitexact::h264
