// The slice header, and a slice together with what it refers to.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <vector>

#include "codec/bits/variants.h"
#include "codec/h264/syntax/nal_unit.h"
#include "codec/h264/syntax/pps.h"

namespace bitexact::h264 {

// Table 7-6
enum class SliceType { P, B, I, SP, SI };

// One step of 7.3.3.1.
struct ListModification {
  int modification_of_pic_nums_idc = 3;
  int abs_diff_pic_num_minus1 = 0;
  int long_term_pic_num = 0;

  bool operator==(const ListModification&) const = default;
};

// The entries of 7.3.3.2 for one reference index.
struct PredWeight {
  bool luma_weight_flag = false;
  bool chroma_weight_flag = false;
  std::array<int, 3> weight{};  // by colour component
  std::array<int, 3> offset{};

  bool operator==(const PredWeight&) const = default;
};

// What the slice header says of one reference picture list.
struct ListSyntax {
  int num_ref_idx_active_minus1 = 0;
  bool ref_pic_list_modification_flag = false;
  std::vector<ListModification> modifications;  // without the closing step
  std::vector<PredWeight> weights;

  bool operator==(const ListSyntax&) const = default;
};

// One step of 7.3.3.3.
struct MarkingOperation {
  int memory_management_control_operation = 0;
  int difference_of_pic_nums_minus1 = 0;
  int long_term_pic_num = 0;
  int long_term_frame_idx = 0;
  int max_long_term_frame_idx_plus1 = 0;

  bool operator==(const MarkingOperation&) const = default;
};

struct DecRefPicMarking {
  bool has_operation(int memory_management_control_operation) const;

  bool operator==(const DecRefPicMarking&) const = default;

  bool no_output_of_prior_pics_flag = false;
  bool long_term_reference_flag = false;
  bool adaptive_ref_pic_marking_mode_flag = false;
  std::vector<MarkingOperation> operations;  // without the closing step
};

struct SliceHeader {
  int first_mb_in_slice = 0;
  int slice_type = 0;
  int pic_parameter_set_id = 0;
  int colour_plane_id = 0;
  int frame_num = 0;
  bool field_pic_flag = false;
  bool bottom_field_flag = false;
  int idr_pic_id = 0;
  int pic_order_cnt_lsb = 0;
  int delta_pic_order_cnt_bottom = 0;
  std::array<int, 2> delta_pic_order_cnt{};
  int redundant_pic_cnt = 0;
  bool direct_spatial_mv_pred_flag = false;
  bool num_ref_idx_active_override_flag = false;
  std::array<ListSyntax, 2> lists;
  int luma_log2_weight_denom = 0;
  int chroma_log2_weight_denom = 0;
  DecRefPicMarking marking;
  int cabac_init_idc = 0;
  int slice_qp_delta = 0;
  int disable_deblocking_filter_idc = 0;
  int slice_alpha_c0_offset_div2 = 0;
  int slice_beta_offset_div2 = 0;
  int slice_group_change_cycle = 0;

  bool operator==(const SliceHeader&) const = default;
};

struct ActiveParameterSets {
  std::shared_ptr<const Sps> sps;
  std::shared_ptr<const Pps> pps;
};

struct Slice : ActiveParameterSets {
  SliceType type() const { return static_cast<SliceType>(header.slice_type % 5); }
  int list_count() const { return type() == SliceType::B ? 2 : type() == SliceType::P ? 1 : 0; }
  bool IdrPicFlag() const { return nal.nal_unit_type == kIdrSlice; }
  bool is_reference() const { return nal.nal_ref_idc != 0; }
  bool is_redundant() const { return header.redundant_pic_cnt > 0; }
  bool MbaffFrameFlag() const { return sps->mb_adaptive_frame_field_flag && !header.field_pic_flag; }
  int PicSizeInMbs() const { return sps->FrameSizeInMbs() / (header.field_pic_flag ? 2 : 1); }
  int first_mb_address() const { return header.first_mb_in_slice * (MbaffFrameFlag() ? 2 : 1); }
  int MaxPicNum() const { return sps->MaxFrameNum() * (header.field_pic_flag ? 2 : 1); }
  int CurrPicNum() const { return header.field_pic_flag ? 2 * header.frame_num + 1 : header.frame_num; }
  int SliceQPY() const { return 26 + pps->pic_init_qp_minus26 + header.slice_qp_delta; }
  bool explicit_weights() const {
    return type() == SliceType::P ? pps->weighted_pred_flag
                                  : type() == SliceType::B && pps->weighted_bipred_idc == 1;
  }

  NalHeader nal;
  SliceHeader header;
  Variants variants{};  // of the stream at this point; they change only CABAC slices
};

// Finds the parameter sets for a pic_parameter_set_id.
using Activation = std::function<ActiveParameterSets(int pic_parameter_set_id)>;

// 7.3.3. Without `activate`, the slice must have its parameter sets already.
void slice_header(HeaderCoder& c, Slice& slice, const Activation& activate = {});

// 7.4.1.2.4: the name of an element that shows the slices to be of different pictures, or null.
const char* picture_difference(const Slice& a, const Slice& b);

}  // namespace bitexact::h264
