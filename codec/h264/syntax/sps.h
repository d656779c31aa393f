// The sequence parameter set.
#pragma once

#include <array>
#include <vector>

#include "codec/coder/header_coder.h"
#include "codec/h264/syntax/scaling_list.h"
#include "codec/h264/syntax/vui.h"
#include "codec/picture/picture.h"

namespace bitexact::h264 {

struct Sps {
  int ChromaArrayType() const { return separate_colour_plane_flag ? 0 : chroma_format_idc; }
  // Whether chroma has prediction modes and residual blocks of its own kind: 4:2:0 and 4:2:2.
  bool subsampled_chroma() const { return chroma_format_idc == 1 || chroma_format_idc == 2; }
  // The colour components of a macroblock, and how many of them are coded as luma is.
  int components() const { return ChromaArrayType() == 0 ? 1 : 3; }
  int luma_like_components() const { return ChromaArrayType() == 3 ? 3 : 1; }
  int colour_planes() const { return separate_colour_plane_flag ? 3 : 1; }
  // 16 for luma, MbWidthC and MbHeightC for chroma.
  int mb_width(int cIdx) const { return cIdx > 0 && subsampled_chroma() ? 8 : 16; }
  int mb_height(int cIdx) const { return cIdx > 0 && chroma_format_idc == 1 ? 8 : 16; }
  int BitDepth(int cIdx) const { return 8 + (cIdx == 0 ? bit_depth_luma_minus8 : bit_depth_chroma_minus8); }
  int QpBdOffset(int cIdx) const { return 6 * (BitDepth(cIdx) - 8); }
  int RawMbBits() const {
    return 256 * BitDepth(0) + (components() - 1) * mb_width(1) * mb_height(1) * BitDepth(1);
  }
  int MaxFrameNum() const { return 16 << log2_max_frame_num_minus4; }
  int MaxPicOrderCntLsb() const { return 16 << log2_max_pic_order_cnt_lsb_minus4; }
  int PicWidthInMbs() const { return pic_width_in_mbs_minus1 + 1; }
  int PicHeightInMapUnits() const { return pic_height_in_map_units_minus1 + 1; }
  int PicSizeInMapUnits() const { return PicWidthInMbs() * PicHeightInMapUnits(); }
  int FrameHeightInMbs() const { return (frame_mbs_only_flag ? 1 : 2) * PicHeightInMapUnits(); }
  int FrameSizeInMbs() const { return PicWidthInMbs() * FrameHeightInMbs(); }
  int CropUnitX() const { return sub_width_c(chroma_format_idc); }
  int CropUnitY() const { return sub_height_c(chroma_format_idc) * (frame_mbs_only_flag ? 1 : 2); }
  PictureFormat format() const;
  Rect cropping_rectangle() const;

  bool operator==(const Sps&) const = default;

  int profile_idc = 0;
  std::array<bool, 6> constraint_set_flag{};
  int reserved_zero_2bits = 0;
  int level_idc = 0;
  int seq_parameter_set_id = 0;
  int chroma_format_idc = 1;
  bool separate_colour_plane_flag = false;
  int bit_depth_luma_minus8 = 0;
  int bit_depth_chroma_minus8 = 0;
  bool qpprime_y_zero_transform_bypass_flag = false;
  bool seq_scaling_matrix_present_flag = false;
  ScalingLists scaling_lists;
  int log2_max_frame_num_minus4 = 0;
  int pic_order_cnt_type = 0;
  int log2_max_pic_order_cnt_lsb_minus4 = 0;
  bool delta_pic_order_always_zero_flag = false;
  int offset_for_non_ref_pic = 0;
  int offset_for_top_to_bottom_field = 0;
  int num_ref_frames_in_pic_order_cnt_cycle = 0;
  std::vector<int> offset_for_ref_frame;
  int max_num_ref_frames = 0;
  bool gaps_in_frame_num_value_allowed_flag = false;
  int pic_width_in_mbs_minus1 = 0;
  int pic_height_in_map_units_minus1 = 0;
  bool frame_mbs_only_flag = true;
  bool mb_adaptive_frame_field_flag = false;
  bool direct_8x8_inference_flag = true;
  bool frame_cropping_flag = false;
  int frame_crop_left_offset = 0;
  int frame_crop_right_offset = 0;
  int frame_crop_top_offset = 0;
  int frame_crop_bottom_offset = 0;
  bool vui_parameters_present_flag = false;
  Vui vui;
};

// The range of the offsets and deltas that make up a picture order count.
inline constexpr Range kPocOffset{-0x7fffffff, 0x7fffffff};

// 7.3.2.1
void seq_parameter_set_rbsp(HeaderCoder& c, Sps& sps);

}  // namespace bitexact::h264
