#pragma once

#include <array>
#include <memory>
#include <vector>

#include "codec/bits/variants.h"
#include "codec/hevc/syntax/nal_unit.h"
#include "codec/hevc/syntax/pps.h"
#include "codec/hevc/syntax/pred_weight_table.h"

namespace bitexact::hevc {

// Table 7-7
enum SliceType : int { kSliceB = 0, kSliceP = 1, kSliceI = 2 };

struct LongTermEntry {
  int lt_idx_sps = 0;
  // These two hold PocLsbLt and UsedByCurrPicLt, also where they come from the SPS.
  int poc_lsb_lt = 0;
  bool used_by_curr_pic_lt_flag = false;
  bool delta_poc_msb_present_flag = false;
  int delta_poc_msb_cycle_lt = 0;

  bool operator==(const LongTermEntry&) const = default;
};

// The elements that are the same in every slice of a picture.
struct PictureHeader {
  // 7.4.7.2
  int NumPicTotalCurr() const;

  bool operator==(const PictureHeader&) const = default;

  bool pic_output_flag = true;
  int slice_pic_order_cnt_lsb = 0;
  bool short_term_ref_pic_set_sps_flag = false;
  int short_term_ref_pic_set_idx = 0;
  ShortTermRps short_term;  // a copy, where it comes from the SPS
  int num_long_term_sps = 0;
  std::vector<LongTermEntry> long_term;
  bool slice_temporal_mvp_enabled_flag = false;
};

// The elements that a dependent slice segment takes over from the segment before it.
struct SliceHeader {
  // The number of entries of RefPicListX.
  int list_size(int X) const { return slice_type + X < kSliceI ? num_ref_idx_active_minus1[X] + 1 : 0; }
  int MaxNumMergeCand() const { return 5 - five_minus_max_num_merge_cand; }
  int SliceQpY(const Pps& pps) const { return 26 + pps.init_qp_minus26 + slice_qp_delta; }
  bool weighted(const Pps& pps) const {
    return slice_type == kSliceP ? pps.weighted_pred_flag : slice_type == kSliceB && pps.weighted_bipred_flag;
  }

  bool operator==(const SliceHeader&) const = default;

  std::array<bool, 7> slice_reserved_flag{};
  int slice_type = kSliceI;
  int colour_plane_id = 0;
  PictureHeader picture;
  bool slice_sao_luma_flag = false;
  bool slice_sao_chroma_flag = false;
  bool num_ref_idx_active_override_flag = false;
  std::array<int, 2> num_ref_idx_active_minus1{};
  std::array<bool, 2> ref_pic_list_modification_flag{};
  std::array<std::array<int, kMaxRefIdx>, 2> list_entry{};
  bool mvd_l1_zero_flag = false;
  bool cabac_init_flag = false;
  bool collocated_from_l0_flag = true;
  int collocated_ref_idx = 0;
  PredWeightTable weights;
  int five_minus_max_num_merge_cand = 0;
  int slice_qp_delta = 0;
  int slice_cb_qp_offset = 0;
  int slice_cr_qp_offset = 0;
  bool cu_chroma_qp_offset_enabled_flag = false;
  bool deblocking_filter_override_flag = false;
  bool slice_deblocking_filter_disabled_flag = false;
  int slice_beta_offset_div2 = 0;
  int slice_tc_offset_div2 = 0;
  bool slice_loop_filter_across_slices_enabled_flag = false;
};

struct SliceSegmentHeader {
  bool first_slice_segment_in_pic_flag = true;
  bool no_output_of_prior_pics_flag = false;
  int slice_pic_parameter_set_id = 0;
  bool dependent_slice_segment_flag = false;
  int slice_segment_address = 0;
  SliceHeader slice;  // the caller fills this for a dependent slice segment
  int offset_len_minus1 = 0;
  std::vector<uint32_t> entry_point_offset_minus1;
  Bytes slice_segment_header_extension_data_byte;

  bool operator==(const SliceSegmentHeader&) const = default;
};

struct ActiveParameterSets {
  std::shared_ptr<const Sps> sps;
  std::shared_ptr<const Pps> pps;
};

// All that comes before a slice segment's data.
struct SliceSegment {
  const Sps& sps() const { return *active.sps; }
  const Pps& pps() const { return *active.pps; }

  Envelope nal;
  SliceSegmentHeader header;
  ActiveParameterSets active;
  Variants variants{};
};

// 7.3.6.1, in two parts: the parameter sets that the first names must be made active before the second.
void slice_segment_header_start(HeaderCoder& c, SliceSegment& segment);
void slice_segment_header_rest(HeaderCoder& c, SliceSegment& segment);

// 7.3.2.12
template <class Coder>
void byte_alignment(Coder& c) {
  const Clause clause(c, "7.4.3.12");
  fixed_bit(c, "alignment_bit_equal_to_one", 1);
  alignment_bits(c, "alignment_bit_equal_to_zero", 0);
}

// 9.3.2.2
inline int initType(const SliceHeader& sh) {
  return sh.slice_type == kSliceI ? 0 : (sh.slice_type == kSliceP) == sh.cabac_init_flag ? 2 : 1;
}

}  // namespace bitexact::hevc
