#pragma once

#include <algorithm>
#include <vector>

#include "codec/hevc/syntax/extensions.h"
#include "codec/hevc/syntax/ref_pic_set.h"
#include "codec/hevc/syntax/scaling_list.h"
#include "codec/hevc/syntax/sub_layer_ordering.h"
#include "codec/hevc/syntax/vui.h"
#include "codec/picture/picture.h"

namespace bitexact::hevc {

struct SpsRangeExtension {
  bool transform_skip_rotation_enabled_flag = false;
  bool transform_skip_context_enabled_flag = false;
  bool implicit_rdpcm_enabled_flag = false;
  bool explicit_rdpcm_enabled_flag = false;
  bool extended_precision_processing_flag = false;
  bool intra_smoothing_disabled_flag = false;
  bool high_precision_offsets_enabled_flag = false;
  bool persistent_rice_adaptation_enabled_flag = false;
  bool cabac_bypass_alignment_enabled_flag = false;

  bool operator==(const SpsRangeExtension&) const = default;
};

struct Sps {
  struct LongTermCandidate {
    int lt_ref_pic_poc_lsb_sps = 0;
    bool used_by_curr_pic_lt_sps_flag = false;

    bool operator==(const LongTermCandidate&) const = default;
  };

  // The variables of 7.4.3.2
  int ChromaArrayType() const { return separate_colour_plane_flag ? 0 : chroma_format_idc; }
  int BitDepth(int cIdx) const { return 8 + (cIdx == 0 ? bit_depth_luma_minus8 : bit_depth_chroma_minus8); }
  int QpBdOffset(int cIdx) const { return 6 * (BitDepth(cIdx) - 8); }
  int PcmBitDepth(int cIdx) const {
    return 1 + (cIdx == 0 ? pcm_sample_bit_depth_luma_minus1 : pcm_sample_bit_depth_chroma_minus1);
  }
  int Log2MaxPicOrderCntLsb() const { return log2_max_pic_order_cnt_lsb_minus4 + 4; }
  int MaxPicOrderCntLsb() const { return 1 << Log2MaxPicOrderCntLsb(); }
  int MinCbLog2SizeY() const { return log2_min_luma_coding_block_size_minus3 + 3; }
  int CtbLog2SizeY() const { return MinCbLog2SizeY() + log2_diff_max_min_luma_coding_block_size; }
  int CtbSizeY() const { return 1 << CtbLog2SizeY(); }
  int PicWidthInCtbsY() const { return (pic_width_in_luma_samples + CtbSizeY() - 1) >> CtbLog2SizeY(); }
  int PicHeightInCtbsY() const { return (pic_height_in_luma_samples + CtbSizeY() - 1) >> CtbLog2SizeY(); }
  int PicSizeInCtbsY() const { return PicWidthInCtbsY() * PicHeightInCtbsY(); }
  int MinTbLog2SizeY() const { return log2_min_luma_transform_block_size_minus2 + 2; }
  int MaxTbLog2SizeY() const { return MinTbLog2SizeY() + log2_diff_max_min_luma_transform_block_size; }
  int Log2MinIpcmCbSizeY() const { return log2_min_pcm_luma_coding_block_size_minus3 + 3; }
  int Log2MaxIpcmCbSizeY() const {
    return Log2MinIpcmCbSizeY() + log2_diff_max_min_pcm_luma_coding_block_size;
  }
  // CoeffMin and CoeffMax are the ends of a signed number of one bit more.
  int log2TransformRange(int cIdx) const {
    return range.extended_precision_processing_flag ? std::max(15, BitDepth(cIdx) + 6) : 15;
  }
  int WpOffsetBdShift(int cIdx) const {
    return range.high_precision_offsets_enabled_flag ? 0 : BitDepth(cIdx) - 8;
  }
  int WpOffsetHalfRange(int cIdx) const { return 1 << (BitDepth(cIdx) - 1 - WpOffsetBdShift(cIdx)); }

  const SubLayerOrdering::Layer& highest_sub_layer() const {
    return ordering.layers[sps_max_sub_layers_minus1];
  }
  PictureFormat format() const {
    return {pic_width_in_luma_samples, pic_height_in_luma_samples, chroma_format_idc, BitDepth(0),
            BitDepth(1)};
  }
  // In luma samples.
  Rect conformance_window() const;
  // The bits of an uncompressed square with its chroma: RawCtuBits for the size of a CTB.
  int raw_bits(int log2_size) const;
  // RawMinCuBits (7-41) times PicSizeInMinCbsY, which rounds, and counts chroma even in monochrome.
  int64_t raw_picture_bits() const;

  bool operator==(const Sps&) const = default;

  int sps_video_parameter_set_id = 0;
  int sps_max_sub_layers_minus1 = 0;
  bool sps_temporal_id_nesting_flag = true;
  ProfileTierLevel ptl;
  int sps_seq_parameter_set_id = 0;
  int chroma_format_idc = 1;
  bool separate_colour_plane_flag = false;
  int pic_width_in_luma_samples = 0;
  int pic_height_in_luma_samples = 0;
  bool conformance_window_flag = false;
  int conf_win_left_offset = 0;
  int conf_win_right_offset = 0;
  int conf_win_top_offset = 0;
  int conf_win_bottom_offset = 0;
  int bit_depth_luma_minus8 = 0;
  int bit_depth_chroma_minus8 = 0;
  int log2_max_pic_order_cnt_lsb_minus4 = 0;
  SubLayerOrdering ordering;
  int log2_min_luma_coding_block_size_minus3 = 0;
  int log2_diff_max_min_luma_coding_block_size = 0;
  int log2_min_luma_transform_block_size_minus2 = 0;
  int log2_diff_max_min_luma_transform_block_size = 0;
  int max_transform_hierarchy_depth_inter = 0;
  int max_transform_hierarchy_depth_intra = 0;
  bool scaling_list_enabled_flag = false;
  bool sps_scaling_list_data_present_flag = false;
  ScalingListData scaling_lists = default_scaling_lists();
  bool amp_enabled_flag = false;
  bool sample_adaptive_offset_enabled_flag = false;
  bool pcm_enabled_flag = false;
  int pcm_sample_bit_depth_luma_minus1 = 0;
  int pcm_sample_bit_depth_chroma_minus1 = 0;
  int log2_min_pcm_luma_coding_block_size_minus3 = 0;
  int log2_diff_max_min_pcm_luma_coding_block_size = 0;
  bool pcm_loop_filter_disabled_flag = false;
  std::vector<ShortTermRps> short_term_sets;
  bool long_term_ref_pics_present_flag = false;
  std::vector<LongTermCandidate> long_term_candidates;
  bool sps_temporal_mvp_enabled_flag = false;
  bool strong_intra_smoothing_enabled_flag = false;
  bool vui_parameters_present_flag = false;
  Vui vui;
  Extensions extensions;
  SpsRangeExtension range;
};

// 7.3.2.2
void seq_parameter_set_rbsp(HeaderCoder& c, Sps& sps);

}  // namespace bitexact::hevc
