#include "conformance/reduce/h264/headers.h"

#include <utility>

#include "codec/h264/decode/ref_pic_lists.h"

namespace bitexact::h264 {
namespace {

const std::vector<HeaderTool> kTools{
    {"chroma-format", {"chroma_format_idc"}, 1},
    {"separate-colour-planes", {"separate_colour_plane_flag"}},
    {"bit-depth", {"bit_depth_luma_minus8", "bit_depth_chroma_minus8"}},
    {"cropping", {"frame_cropping_flag"}},
    {"vui",
     {"vui_parameters_present_flag", "aspect_ratio_info_present_flag", "overscan_info_present_flag",
      "video_signal_type_present_flag", "chroma_loc_info_present_flag", "bitstream_restriction_flag"}},
    {"timing", {"timing_info_present_flag"}},
    {"hrd", {"nal_hrd_parameters_present_flag", "vcl_hrd_parameters_present_flag", "cpb_cnt_minus1"}},
    {"mbaff", {"mb_adaptive_frame_field_flag"}},
    {"cabac", {"entropy_coding_mode_flag", "cabac_init_idc"}},
    {"slice-groups", {"num_slice_groups_minus1"}},
    {"redundant-slices", {"redundant_pic_cnt_present_flag"}},
    {"lossless", {"qpprime_y_zero_transform_bypass_flag"}},
    {"constrained-intra", {"constrained_intra_pred_flag"}},
    {"temporal-direct", {"direct_spatial_mv_pred_flag"}, 1},
    {"direct-4x4", {"direct_8x8_inference_flag"}, 1},
    {"adaptive-marking", {"adaptive_ref_pic_marking_mode_flag", "long_term_reference_flag"}},
    {"no-output-of-prior-pics", {"no_output_of_prior_pics_flag"}},
    {"weighted-prediction",
     {"weighted_pred_flag", "weighted_bipred_idc", "luma_weight_l0_flag", "luma_weight_l1_flag",
      "chroma_weight_l0_flag", "chroma_weight_l1_flag"}},
    {"qp", {"pic_init_qp_minus26", "slice_qp_delta"}},
    {"chroma-qp-offsets", {"chroma_qp_index_offset", "second_chroma_qp_index_offset"}},
    {"scaling-lists",
     {"seq_scaling_matrix_present_flag", "pic_scaling_matrix_present_flag", "seq_scaling_list_present_flag",
      "pic_scaling_list_present_flag"}},
    {"transform-8x8", {"transform_8x8_mode_flag"}},
    {"deblocking", {"deblocking_filter_control_present_flag", "disable_deblocking_filter_idc"}, 1},
    {"deblocking-offsets", {"slice_alpha_c0_offset_div2", "slice_beta_offset_div2"}},
};

void set_type(Slice& slice, SliceType type) {
  slice.header.slice_type += static_cast<int>(type) - static_cast<int>(slice.type());
}

void shorten_list(Slice& slice, int X, size_t size) {
  ListSyntax& list = slice.header.lists[X];
  if (static_cast<size_t>(list.num_ref_idx_active_minus1) < size) return;
  slice.header.num_ref_idx_active_override_flag = true;
  list.num_ref_idx_active_minus1 = static_cast<int>(size) - 1;
  list.modifications.resize(std::min(list.modifications.size(), size));
}

// The steps of both lists and of the marking share their names, so respell() could not tell which have gone.
void edit_lists(Edit& edit, Slice& slice) {
  for (int X = 0; X < slice.list_count(); ++X) {
    ListSyntax& list = slice.header.lists[X];
    if (list.ref_pic_list_modification_flag && edit.drops("list-modification"))
      list.ref_pic_list_modification_flag = false;
    if (list.num_ref_idx_active_minus1 > 0 && edit.drops("several-references")) shorten_list(slice, X, 1);
  }
}

Slice respelled_slice(const Editing& editing, std::span<const HeaderTool> tools, const Slice& from) {
  Slice blank = from;
  blank.header = {};
  return respelled(editing, tools, from, blank, [](HeaderCoder& c, Slice& slice) { slice_header(c, slice); });
}

}  // namespace

std::shared_ptr<const Sps> HeaderEditor::sps(const Sps& source) {
  return sps_.get(source, [&] {
    Sps from = source;
    Edit& edit = editing_.edit;
    from.pic_width_in_mbs_minus1 = edit.remaining(Part::columns, source.PicWidthInMbs()) - 1;
    from.pic_height_in_map_units_minus1 = edit.remaining(Part::rows, source.PicHeightInMapUnits()) - 1;
    const bool deinterlaces = !source.frame_mbs_only_flag && edit.drops("interlace");
    if (deinterlaces) {
      from.frame_mbs_only_flag = true;
      from.pic_height_in_map_units_minus1 = source.FrameHeightInMbs() - 1;
    }
    if (deinterlaces || edit.renumbers()) {
      from.log2_max_frame_num_minus4 = from.log2_max_pic_order_cnt_lsb_minus4 = 4;
      from.pic_order_cnt_type = 0;
      from.gaps_in_frame_num_value_allowed_flag = false;
    }
    return respelled(editing_, kTools, from, {}, seq_parameter_set_rbsp);
  });
}

ActiveParameterSets HeaderEditor::sets(const Sps& source_sps, const Pps& source_pps) {
  const std::shared_ptr<const Sps> edited = sps(source_sps);
  return {edited, pps_.get({source_pps, edited.get()}, [&] {
            Pps blank;
            blank.more_rbsp_data = source_pps.more_rbsp_data;
            return respelled(editing_, kTools, source_pps, blank,
                             [&](HeaderCoder& c, Pps& pps) { pic_parameter_set_rbsp(c, pps, *edited); });
          })};
}

void HeaderEditor::drop_picture(const Slice& source, bool second_field) {
  if (std::exchange(shift_ends_, false)) frame_num_shift_ = 0;
  frame_num_shift_ += source.is_reference() && !second_field;
  idr_dropped_ = idr_dropped_ || source.IdrPicFlag();
  any_dropped_ = true;
}

void HeaderEditor::begin_picture(const Slice& source, bool second_field) {
  const bool deinterlaces = sps(*source.sps)->frame_mbs_only_flag != source.sps->frame_mbs_only_flag;
  renumbers_ = editing_.edit.renumbers() || deinterlaces;
  if (!renumbers_ && any_dropped_ && idr_dropped_ && !source.IdrPicFlag())
    invalid("", "a picture has lost its IDR picture");
  if (std::exchange(shift_ends_, source.header.marking.has_operation(5)) || source.IdrPicFlag())
    frame_num_shift_ = 0;
  second_field_ = second_field && !deinterlaces;
  if (std::exchange(idr_dropped_, false) || source.IdrPicFlag()) {
    frames_since_idr_ = 0;
    idr_pic_id_ ^= 1;
  } else if (!second_field_) {
    ++frames_since_idr_;
  }
  drops_b_slices_ = drops_inter_ = std::nullopt;
}

void HeaderEditor::renumber(Slice& slice) const {
  SliceHeader& h = slice.header;
  const bool idr = frames_since_idr_ == 0 && !second_field_;
  slice.nal = {1, idr ? kIdrSlice : kNonIdrSlice, slice.nal.framing};
  if (idr) set_type(slice, SliceType::I);
  h.idr_pic_id = idr_pic_id_;
  h.frame_num = frames_since_idr_ % slice.sps->MaxFrameNum();
  h.pic_order_cnt_lsb = (2 * frames_since_idr_ + second_field_) % slice.sps->MaxPicOrderCntLsb();
  h.delta_pic_order_cnt_bottom = 0;
  h.marking = {};
  for (ListSyntax& list : h.lists) list.ref_pic_list_modification_flag = false;
}

Slice HeaderEditor::slice(const Slice& source, int colour_plane_id, int first_mb_in_slice) {
  Slice slice = source;
  static_cast<ActiveParameterSets&>(slice) = sets(*source.sps, *source.pps);
  SliceHeader& h = slice.header;
  h.colour_plane_id = colour_plane_id;
  h.first_mb_in_slice = first_mb_in_slice;
  h.field_pic_flag &= !slice.sps->frame_mbs_only_flag;
  h.frame_num = (h.frame_num - frame_num_shift_) & (slice.sps->MaxFrameNum() - 1);
  if (renumbers_) renumber(slice);
  const auto drops = [&](std::optional<bool>& answer, const char* tool) {
    if (!answer) answer = editing_.edit.drops(tool);
    return *answer;
  };
  if (slice.type() == SliceType::B && drops(drops_b_slices_, "b-slices")) set_type(slice, SliceType::P);
  if (slice.type() != SliceType::I && drops(drops_inter_, "inter")) set_type(slice, SliceType::I);
  edit_lists(editing_.edit, slice);
  return respelled_slice(editing_, kTools, slice);
}

Slice HeaderEditor::with_fitted_lists(Slice slice, const References& references, int poc) const {
  const RefPicLists lists = initial_ref_pic_lists(references, slice, poc);
  if (lists[0].empty()) set_type(slice, SliceType::I);
  for (int X = 0; X < slice.list_count(); ++X) shorten_list(slice, X, lists[X].size());
  return respelled_slice(editing_, {}, slice);
}

}  // namespace bitexact::h264
