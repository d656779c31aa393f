#include "codec/h264/syntax/slice_header.h"

#include <algorithm>

namespace bitexact::h264 {
namespace {

// Codes a list of steps and the default step that closes it. `step` returns false for that one.
template <class Step, class CodeStep>
void steps_until_closed(std::vector<Step>& steps, CodeStep code_step) {
  for (size_t i = 0;; ++i) {
    if (i == steps.size()) steps.emplace_back();
    if (!code_step(steps[i], static_cast<int>(i))) return steps.resize(i);
  }
}

int last_long_term_pic_num(const Slice& slice) { return slice.header.field_pic_flag ? 31 : 15; }

// 7.3.3.1
void ref_pic_list_modification(HeaderCoder& c, Slice& slice, int X) {
  const Clause clause(c, "7.4.3.1");
  ListSyntax& list = slice.header.lists[X];
  c.flag(X == 0 ? "ref_pic_list_modification_flag_l0" : "ref_pic_list_modification_flag_l1",
         list.ref_pic_list_modification_flag);
  if (!list.ref_pic_list_modification_flag) return;
  steps_until_closed(list.modifications, [&](ListModification& step, int i) {
    int& idc = step.modification_of_pic_nums_idc;
    c.ue("modification_of_pic_nums_idc", idc, {i > list.num_ref_idx_active_minus1 ? 3 : 0, 3});
    if (idc < 2) c.ue("abs_diff_pic_num_minus1", step.abs_diff_pic_num_minus1, {0, slice.MaxPicNum() - 1});
    if (idc == 2) c.ue("long_term_pic_num", step.long_term_pic_num, {0, last_long_term_pic_num(slice)});
    return idc != 3;
  });
  if (list.modifications.empty()) c.diagnostics().lapse("7.4.3.1", "a list modification has no steps");
}

void pred_weight(HeaderCoder& c, Slice& slice, int X, int i) {
  const SliceHeader& h = slice.header;
  PredWeight& entry = slice.header.lists[X].weights[i];
  constexpr Range kByte{-128, 127};
  c.flag({X == 0 ? "luma_weight_l0_flag" : "luma_weight_l1_flag", i}, entry.luma_weight_flag);
  if (entry.luma_weight_flag) {
    c.se({X == 0 ? "luma_weight_l0" : "luma_weight_l1", i}, entry.weight[0], kByte);
    c.se({X == 0 ? "luma_offset_l0" : "luma_offset_l1", i}, entry.offset[0], kByte);
  } else {
    c.infer(entry.weight[0], 1 << h.luma_log2_weight_denom);
  }
  if (slice.sps->ChromaArrayType() == 0) return;
  c.flag({X == 0 ? "chroma_weight_l0_flag" : "chroma_weight_l1_flag", i}, entry.chroma_weight_flag);
  for (int j = 0; j < 2; ++j) {
    if (entry.chroma_weight_flag) {
      c.se({X == 0 ? "chroma_weight_l0" : "chroma_weight_l1", i, j}, entry.weight[1 + j], kByte);
      c.se({X == 0 ? "chroma_offset_l0" : "chroma_offset_l1", i, j}, entry.offset[1 + j], kByte);
    } else {
      c.infer(entry.weight[1 + j], 1 << h.chroma_log2_weight_denom);
    }
  }
}

// 7.3.3.2
void pred_weight_table(HeaderCoder& c, Slice& slice) {
  const Clause clause(c, "7.4.3.2");
  SliceHeader& h = slice.header;
  c.ue("luma_log2_weight_denom", h.luma_log2_weight_denom, {0, 7});
  if (slice.sps->ChromaArrayType() != 0) c.ue("chroma_log2_weight_denom", h.chroma_log2_weight_denom, {0, 7});
  for (int X = 0; X < slice.list_count(); ++X) {
    h.lists[X].weights.resize(h.lists[X].num_ref_idx_active_minus1 + 1);
    for (int i = 0; i <= h.lists[X].num_ref_idx_active_minus1; ++i) pred_weight(c, slice, X, i);
  }
}

// 7.3.3.3
void dec_ref_pic_marking(HeaderCoder& c, Slice& slice) {
  const Clause clause(c, "7.4.3.3");
  DecRefPicMarking& marking = slice.header.marking;
  const int frames = slice.sps->max_num_ref_frames;
  if (slice.IdrPicFlag()) {
    c.flag("no_output_of_prior_pics_flag", marking.no_output_of_prior_pics_flag);
    c.flag("long_term_reference_flag", marking.long_term_reference_flag, harmless(only_if(frames > 0)));
    return;
  }
  c.flag("adaptive_ref_pic_marking_mode_flag", marking.adaptive_ref_pic_marking_mode_flag);
  if (!marking.adaptive_ref_pic_marking_mode_flag) return;
  // Each of 32 fields may become long-term and then unused, and operations 4 to 6 may come once each.
  constexpr int kMostOperations = 67;
  steps_until_closed(marking.operations, [&](MarkingOperation& step, int i) {
    int& operation = step.memory_management_control_operation;
    c.ue("memory_management_control_operation", operation, {0, i < kMostOperations ? 6 : 0});
    if (operation == 1 || operation == 3)
      c.ue("difference_of_pic_nums_minus1", step.difference_of_pic_nums_minus1, {0, slice.MaxPicNum() - 1});
    if (operation == 2) c.ue("long_term_pic_num", step.long_term_pic_num, {0, last_long_term_pic_num(slice)});
    if (operation == 3 || operation == 6) c.ue("long_term_frame_idx", step.long_term_frame_idx, {0, 15});
    if (operation == 4)
      c.ue("max_long_term_frame_idx_plus1", step.max_long_term_frame_idx_plus1, harmless({0, frames}));
    return operation != 0;
  });
}

void check_slice_type(const Slice& slice, Diagnostics& diagnostics) {
  if (slice.type() == SliceType::SP) unsupported("SP slices are not supported");
  if (slice.type() == SliceType::SI) unsupported("SI slices are not supported");
  if (slice.type() == SliceType::I) return;
  if (slice.IdrPicFlag()) invalid("7.4.3", "an IDR picture has a P or B slice");
  if (slice.sps->max_num_ref_frames == 0)
    diagnostics.lapse("7.4.3", "there is a P or B slice although max_num_ref_frames is 0");
}

void picture_identity(HeaderCoder& c, Slice& slice) {
  const Sps& sps = *slice.sps;
  SliceHeader& h = slice.header;
  c.u("frame_num", sps.log2_max_frame_num_minus4 + 4, h.frame_num,
      harmless({0, slice.IdrPicFlag() ? 0 : sps.MaxFrameNum() - 1}));
  if (!sps.frame_mbs_only_flag) c.flag("field_pic_flag", h.field_pic_flag);
  if (h.field_pic_flag) c.flag("bottom_field_flag", h.bottom_field_flag);
  if (slice.IdrPicFlag()) c.ue("idr_pic_id", h.idr_pic_id, harmless({0, 65535}));
  const bool bottom = slice.pps->bottom_field_pic_order_in_frame_present_flag && !h.field_pic_flag;
  if (sps.pic_order_cnt_type == 0) {
    c.u("pic_order_cnt_lsb", sps.log2_max_pic_order_cnt_lsb_minus4 + 4, h.pic_order_cnt_lsb);
    if (bottom) c.se("delta_pic_order_cnt_bottom", h.delta_pic_order_cnt_bottom, kPocOffset);
  }
  if (sps.pic_order_cnt_type == 1 && !sps.delta_pic_order_always_zero_flag) {
    c.se({"delta_pic_order_cnt", 0}, h.delta_pic_order_cnt[0], kPocOffset);
    if (bottom) c.se({"delta_pic_order_cnt", 1}, h.delta_pic_order_cnt[1], kPocOffset);
  }
}

void inter_prediction(HeaderCoder& c, Slice& slice) {
  SliceHeader& h = slice.header;
  if (slice.type() == SliceType::B) c.flag("direct_spatial_mv_pred_flag", h.direct_spatial_mv_pred_flag);
  const int last = h.field_pic_flag ? 31 : 15;
  const auto& defaults = slice.pps->num_ref_idx_default_active_minus1;
  const bool must_override = std::max(defaults[0], defaults[slice.list_count() - 1]) > last;
  c.flag("num_ref_idx_active_override_flag", h.num_ref_idx_active_override_flag, {must_override ? 1 : 0, 1});
  for (int X = 0; X < slice.list_count(); ++X) {
    if (h.num_ref_idx_active_override_flag)
      c.ue(X == 0 ? "num_ref_idx_l0_active_minus1" : "num_ref_idx_l1_active_minus1",
           h.lists[X].num_ref_idx_active_minus1, {0, last});
    else
      c.infer(h.lists[X].num_ref_idx_active_minus1, defaults[X]);
  }
  for (int X = 0; X < slice.list_count(); ++X) ref_pic_list_modification(c, slice, X);
  if (slice.explicit_weights()) pred_weight_table(c, slice);
}

void deblocking_control(HeaderCoder& c, SliceHeader& h) {
  c.ue("disable_deblocking_filter_idc", h.disable_deblocking_filter_idc, {0, 2});
  if (h.disable_deblocking_filter_idc == 1) return;
  c.se("slice_alpha_c0_offset_div2", h.slice_alpha_c0_offset_div2, {-6, 6});
  c.se("slice_beta_offset_div2", h.slice_beta_offset_div2, {-6, 6});
}

}  // namespace

bool DecRefPicMarking::has_operation(int memory_management_control_operation) const {
  return std::ranges::any_of(operations, [&](const MarkingOperation& step) {
    return step.memory_management_control_operation == memory_management_control_operation;
  });
}

void slice_header(HeaderCoder& c, Slice& slice, const Activation& activate) {
  const Clause clause(c, "7.4.3");
  SliceHeader& h = slice.header;
  c.ue("first_mb_in_slice", h.first_mb_in_slice, {0, 0x7fffffff});
  c.ue("slice_type", h.slice_type, {0, 9});
  c.ue("pic_parameter_set_id", h.pic_parameter_set_id, {0, 255});
  if (activate) static_cast<ActiveParameterSets&>(slice) = activate(h.pic_parameter_set_id);
  const Sps& sps = *slice.sps;
  const Pps& pps = *slice.pps;
  check_slice_type(slice, c.diagnostics());
  if (sps.separate_colour_plane_flag) c.u("colour_plane_id", 2, h.colour_plane_id, {0, 2});
  picture_identity(c, slice);
  c.diagnostics().check("first_mb_in_slice", h.first_mb_in_slice,
                        {0, slice.PicSizeInMbs() / (slice.MbaffFrameFlag() ? 2 : 1) - 1});
  if (pps.redundant_pic_cnt_present_flag) c.ue("redundant_pic_cnt", h.redundant_pic_cnt, {0, 127});
  if (slice.type() != SliceType::I) inter_prediction(c, slice);
  if (slice.is_reference()) dec_ref_pic_marking(c, slice);
  if (pps.entropy_coding_mode_flag && slice.type() != SliceType::I)
    c.ue("cabac_init_idc", h.cabac_init_idc, {0, 2});
  const int qp = 26 + pps.pic_init_qp_minus26;
  c.se("slice_qp_delta", h.slice_qp_delta, {-sps.QpBdOffset(0) - qp, 51 - qp});
  if (pps.deblocking_filter_control_present_flag) deblocking_control(c, h);
  if (pps.changing_slice_groups()) {
    const int cycles = ceil_div(sps.PicSizeInMapUnits(), pps.SliceGroupChangeRate());
    c.u("slice_group_change_cycle", ceil_log2(cycles + 1), h.slice_group_change_cycle, harmless({0, cycles}));
  }
}

const char* picture_difference(const Slice& a, const Slice& b) {
  const SliceHeader& x = a.header;
  const SliceHeader& y = b.header;
  if (a.sps != b.sps) return "the SPS";
  if (x.frame_num != y.frame_num) return "frame_num";
  if (x.field_pic_flag != y.field_pic_flag) return "field_pic_flag";
  if (x.bottom_field_flag != y.bottom_field_flag) return "bottom_field_flag";
  if (a.is_reference() != b.is_reference()) return "nal_ref_idc";
  if (x.pic_order_cnt_lsb != y.pic_order_cnt_lsb) return "pic_order_cnt_lsb";
  if (x.delta_pic_order_cnt_bottom != y.delta_pic_order_cnt_bottom) return "delta_pic_order_cnt_bottom";
  if (x.delta_pic_order_cnt != y.delta_pic_order_cnt) return "delta_pic_order_cnt";
  if (a.IdrPicFlag() != b.IdrPicFlag()) return "nal_unit_type";
  if (x.idr_pic_id != y.idr_pic_id) return "idr_pic_id";
  return nullptr;
}

}  // namespace bitexact::h264
