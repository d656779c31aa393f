#include "codec/h264/syntax/pps.h"

namespace bitexact::h264 {
namespace {

void foreground_rectangles(HeaderCoder& c, Pps& pps, const Sps& sps) {
  const int last = sps.PicSizeInMapUnits() - 1;
  for (int i = 0; i < pps.num_slice_groups_minus1; ++i) {
    c.ue({"top_left", i}, pps.top_left[i], {0, last});
    c.ue({"bottom_right", i}, pps.bottom_right[i], {pps.top_left[i], last});
    if (pps.top_left[i] % sps.PicWidthInMbs() > pps.bottom_right[i] % sps.PicWidthInMbs())
      invalid("7.4.2.2", "bottom_right[{0}] lies to the left of top_left[{0}]", i);
  }
}

void slice_groups(HeaderCoder& c, Pps& pps, const Sps& sps) {
  const int last = sps.PicSizeInMapUnits() - 1;
  c.ue("slice_group_map_type", pps.slice_group_map_type, {0, 6});
  if (pps.slice_group_map_type == 0) {
    for (int i = 0; i <= pps.num_slice_groups_minus1; ++i)
      c.ue({"run_length_minus1", i}, pps.run_length_minus1[i], {0, last});
  } else if (pps.slice_group_map_type == 2) {
    foreground_rectangles(c, pps, sps);
  } else if (pps.changing_slice_groups()) {
    c.diagnostics().check("num_slice_groups_minus1", pps.num_slice_groups_minus1, exactly(1));
    c.flag("slice_group_change_direction_flag", pps.slice_group_change_direction_flag);
    c.ue("slice_group_change_rate_minus1", pps.slice_group_change_rate_minus1, {0, last});
  } else if (pps.slice_group_map_type == 6) {
    c.ue("pic_size_in_map_units_minus1", pps.pic_size_in_map_units_minus1, exactly(last));
    pps.slice_group_id.resize(last + 1);
    for (int i = 0; i <= last; ++i)
      c.u({"slice_group_id", i}, ceil_log2(pps.num_slice_groups_minus1 + 1), pps.slice_group_id[i],
          {0, pps.num_slice_groups_minus1});
  }
}

void high_profile_tools(HeaderCoder& c, Pps& pps, const Sps& sps) {
  c.flag("transform_8x8_mode_flag", pps.transform_8x8_mode_flag);
  c.flag("pic_scaling_matrix_present_flag", pps.pic_scaling_matrix_present_flag);
  const int lists_8x8 = !pps.transform_8x8_mode_flag ? 0 : sps.chroma_format_idc != 3 ? 2 : 6;
  if (pps.pic_scaling_matrix_present_flag)
    scaling_lists(c, pps.scaling_lists, 6 + lists_8x8, "pic_scaling_list_present_flag");
  c.se("second_chroma_qp_index_offset", pps.second_chroma_qp_index_offset, {-12, 12});
}

}  // namespace

void pic_parameter_set_rbsp(HeaderCoder& c, Pps& pps, const Sps& sps) {
  const Clause clause(c, "7.4.2.2");
  c.ue("pic_parameter_set_id", pps.pic_parameter_set_id, {0, 255});
  c.ue("seq_parameter_set_id", pps.seq_parameter_set_id, {0, 31});
  c.flag("entropy_coding_mode_flag", pps.entropy_coding_mode_flag);
  c.flag("bottom_field_pic_order_in_frame_present_flag", pps.bottom_field_pic_order_in_frame_present_flag);
  c.ue("num_slice_groups_minus1", pps.num_slice_groups_minus1, {0, 7});
  if (pps.num_slice_groups_minus1 > 0) slice_groups(c, pps, sps);
  c.ue("num_ref_idx_l0_default_active_minus1", pps.num_ref_idx_default_active_minus1[0], {0, 31});
  c.ue("num_ref_idx_l1_default_active_minus1", pps.num_ref_idx_default_active_minus1[1], {0, 31});
  c.flag("weighted_pred_flag", pps.weighted_pred_flag);
  c.u("weighted_bipred_idc", 2, pps.weighted_bipred_idc, {0, 2});
  c.se("pic_init_qp_minus26", pps.pic_init_qp_minus26, {-(26 + sps.QpBdOffset(0)), 25});
  c.se("pic_init_qs_minus26", pps.pic_init_qs_minus26, harmless({-26, 25}));
  c.se("chroma_qp_index_offset", pps.chroma_qp_index_offset, {-12, 12});
  c.flag("deblocking_filter_control_present_flag", pps.deblocking_filter_control_present_flag);
  c.flag("constrained_intra_pred_flag", pps.constrained_intra_pred_flag);
  c.flag("redundant_pic_cnt_present_flag", pps.redundant_pic_cnt_present_flag);
  pps.more_rbsp_data = c.more_rbsp_data(pps.more_rbsp_data);
  if (pps.more_rbsp_data)
    high_profile_tools(c, pps, sps);
  else
    c.infer(pps.second_chroma_qp_index_offset, pps.chroma_qp_index_offset);
  rbsp_trailing_bits(c, Breach::lapse);
}

}  // namespace bitexact::h264
