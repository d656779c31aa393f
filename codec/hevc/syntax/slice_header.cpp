#include "codec/hevc/syntax/slice_header.h"

#include <algorithm>

namespace bitexact::hevc {
namespace {

// An index below `count`, in Ceil(Log2(count)) bits. It is absent where it can only be 0.
void index_below(HeaderCoder& c, const Name& name, int& value, int64_t count) {
  if (count > 1) c.u(name, ceil_log2(count), value, {0, count - 1});
}

void long_term_entries(HeaderCoder& c, PictureHeader& p, const Sps& sps, int room) {
  const int64_t candidates = std::ssize(sps.long_term_candidates);
  int64_t num_long_term_pics = std::ssize(p.long_term) - p.num_long_term_sps;
  if (candidates > 0)
    c.ue("num_long_term_sps", p.num_long_term_sps, harmless({0, std::min<int64_t>(candidates, room)}),
         {0, candidates});
  c.ue("num_long_term_pics", num_long_term_pics, harmless({0, room - p.num_long_term_sps}),
       {0, kMaxDpbSize - std::ssize(p.short_term.entries) - p.num_long_term_sps});
  p.long_term.resize(p.num_long_term_sps + num_long_term_pics);
  for (int i = 0; i < std::ssize(p.long_term); ++i) {
    LongTermEntry& e = p.long_term[i];
    if (i < p.num_long_term_sps) {
      index_below(c, {"lt_idx_sps", i}, e.lt_idx_sps, candidates);
      c.infer(e.poc_lsb_lt, sps.long_term_candidates[e.lt_idx_sps].lt_ref_pic_poc_lsb_sps);
      c.infer(e.used_by_curr_pic_lt_flag,
              sps.long_term_candidates[e.lt_idx_sps].used_by_curr_pic_lt_sps_flag);
    } else {
      c.u({"poc_lsb_lt", i}, sps.Log2MaxPicOrderCntLsb(), e.poc_lsb_lt);
      c.flag({"used_by_curr_pic_lt_flag", i}, e.used_by_curr_pic_lt_flag);
    }
    c.flag({"delta_poc_msb_present_flag", i}, e.delta_poc_msb_present_flag);
    if (e.delta_poc_msb_present_flag)
      c.ue({"delta_poc_msb_cycle_lt", i}, e.delta_poc_msb_cycle_lt,
           {0, 1 << (32 - sps.Log2MaxPicOrderCntLsb())});
  }
}

void reference_picture_set(HeaderCoder& c, PictureHeader& p, const Sps& sps) {
  const int most = sps.highest_sub_layer().max_dec_pic_buffering_minus1;
  c.u("slice_pic_order_cnt_lsb", sps.Log2MaxPicOrderCntLsb(), p.slice_pic_order_cnt_lsb);
  c.flag("short_term_ref_pic_set_sps_flag", p.short_term_ref_pic_set_sps_flag,
         only_if(!sps.short_term_sets.empty()));
  if (!p.short_term_ref_pic_set_sps_flag) {
    st_ref_pic_set(c, p.short_term, sps.short_term_sets, true, most);
  } else {
    index_below(c, "short_term_ref_pic_set_idx", p.short_term_ref_pic_set_idx,
                std::ssize(sps.short_term_sets));
    c.infer(p.short_term, sps.short_term_sets[p.short_term_ref_pic_set_idx]);
  }
  if (sps.long_term_ref_pics_present_flag)
    long_term_entries(c, p, sps, most - static_cast<int>(p.short_term.entries.size()));
  if (sps.sps_temporal_mvp_enabled_flag)
    c.flag("slice_temporal_mvp_enabled_flag", p.slice_temporal_mvp_enabled_flag);
}

// 7.3.6.2
void ref_pic_lists_modification(HeaderCoder& c, SliceHeader& h) {
  const Clause clause(c, "7.4.7.2");
  for (int X = 0; X < 2 && h.list_size(X) > 0; ++X) {
    c.flag(X == 0 ? "ref_pic_list_modification_flag_l0" : "ref_pic_list_modification_flag_l1",
           h.ref_pic_list_modification_flag[X]);
    if (h.ref_pic_list_modification_flag[X])
      for (int i = 0; i < h.list_size(X); ++i)
        index_below(c, {X == 0 ? "list_entry_l0" : "list_entry_l1", i}, h.list_entry[X][i],
                    h.picture.NumPicTotalCurr());
  }
}

void inter_parameters(HeaderCoder& c, SliceHeader& h, const Sps& sps, const Pps& pps) {
  if (h.picture.NumPicTotalCurr() == 0) invalid("8.3.2", "a P or B slice has no reference picture");
  const bool is_b = h.slice_type == kSliceB;
  c.flag("num_ref_idx_active_override_flag", h.num_ref_idx_active_override_flag);
  if (h.num_ref_idx_active_override_flag) {
    c.ue("num_ref_idx_l0_active_minus1", h.num_ref_idx_active_minus1[0], {0, kMaxRefIdx - 1});
    if (is_b) c.ue("num_ref_idx_l1_active_minus1", h.num_ref_idx_active_minus1[1], {0, kMaxRefIdx - 1});
  } else {
    c.infer(h.num_ref_idx_active_minus1, pps.num_ref_idx_default_active_minus1);
  }
  if (pps.lists_modification_present_flag && h.picture.NumPicTotalCurr() > 1)
    ref_pic_lists_modification(c, h);
  if (is_b) c.flag("mvd_l1_zero_flag", h.mvd_l1_zero_flag);
  if (pps.cabac_init_present_flag) c.flag("cabac_init_flag", h.cabac_init_flag);
  if (h.picture.slice_temporal_mvp_enabled_flag) {
    if (is_b) c.flag("collocated_from_l0_flag", h.collocated_from_l0_flag);
    const int last = h.num_ref_idx_active_minus1[h.collocated_from_l0_flag ? 0 : 1];
    if (last > 0) c.ue("collocated_ref_idx", h.collocated_ref_idx, {0, last});
  }
  if (h.weighted(pps)) pred_weight_table(c, h.weights, sps, {h.list_size(0), h.list_size(1)});
  c.ue("five_minus_max_num_merge_cand", h.five_minus_max_num_merge_cand, {0, 4});
}

void quantisation_parameters(HeaderCoder& c, SliceHeader& h, const Sps& sps, const Pps& pps) {
  const int base = 26 + pps.init_qp_minus26;
  c.se("slice_qp_delta", h.slice_qp_delta, {-sps.QpBdOffset(0) - base, 51 - base});
  if (pps.pps_slice_chroma_qp_offsets_present_flag) {
    const auto on_top_of = [](int offset) {
      return Range{std::max(-12, -12 - offset), std::min(12, 12 - offset)};
    };
    c.se("slice_cb_qp_offset", h.slice_cb_qp_offset, on_top_of(pps.pps_cb_qp_offset));
    c.se("slice_cr_qp_offset", h.slice_cr_qp_offset, on_top_of(pps.pps_cr_qp_offset));
  }
  if (pps.range.chroma_qp_offset_list_enabled_flag)
    c.flag("cu_chroma_qp_offset_enabled_flag", h.cu_chroma_qp_offset_enabled_flag);
}

void loop_filter_parameters(HeaderCoder& c, SliceHeader& h, const Pps& pps) {
  if (pps.deblocking_filter_override_enabled_flag)
    c.flag("deblocking_filter_override_flag", h.deblocking_filter_override_flag);
  if (h.deblocking_filter_override_flag)
    c.flag("slice_deblocking_filter_disabled_flag", h.slice_deblocking_filter_disabled_flag);
  else
    c.infer(h.slice_deblocking_filter_disabled_flag, pps.pps_deblocking_filter_disabled_flag);
  if (h.deblocking_filter_override_flag && !h.slice_deblocking_filter_disabled_flag) {
    c.se("slice_beta_offset_div2", h.slice_beta_offset_div2, {-6, 6});
    c.se("slice_tc_offset_div2", h.slice_tc_offset_div2, {-6, 6});
  } else {
    c.infer(h.slice_beta_offset_div2, pps.pps_beta_offset_div2);
    c.infer(h.slice_tc_offset_div2, pps.pps_tc_offset_div2);
  }
  const bool filtered =
      h.slice_sao_luma_flag || h.slice_sao_chroma_flag || !h.slice_deblocking_filter_disabled_flag;
  if (pps.pps_loop_filter_across_slices_enabled_flag && filtered)
    c.flag("slice_loop_filter_across_slices_enabled_flag", h.slice_loop_filter_across_slices_enabled_flag);
  else
    c.infer(h.slice_loop_filter_across_slices_enabled_flag, pps.pps_loop_filter_across_slices_enabled_flag);
}

void slice_header(HeaderCoder& c, SliceHeader& h, const NalUnitHeader& nal, const Sps& sps, const Pps& pps) {
  for (int i = 0; i < pps.num_extra_slice_header_bits; ++i)
    c.flag({"slice_reserved_flag", i}, h.slice_reserved_flag[i], others_reserved(exactly(0)));
  c.ue("slice_type", h.slice_type, {nal.is_irap() ? kSliceI : kSliceB, kSliceI});
  if (pps.output_flag_present_flag) c.flag("pic_output_flag", h.picture.pic_output_flag);
  if (sps.separate_colour_plane_flag) c.u("colour_plane_id", 2, h.colour_plane_id, {0, 2});
  if (!nal.is_idr()) reference_picture_set(c, h.picture, sps);
  if (sps.sample_adaptive_offset_enabled_flag) {
    c.flag("slice_sao_luma_flag", h.slice_sao_luma_flag);
    if (sps.ChromaArrayType() != 0) c.flag("slice_sao_chroma_flag", h.slice_sao_chroma_flag);
  }
  if (h.slice_type != kSliceI) inter_parameters(c, h, sps, pps);
  quantisation_parameters(c, h, sps, pps);
  loop_filter_parameters(c, h, pps);
}

void entry_points(HeaderCoder& c, SliceSegmentHeader& h, const Sps& sps, const Pps& pps) {
  const int rows =
      pps.entropy_coding_sync_enabled_flag ? sps.PicHeightInCtbsY() : pps.num_tile_rows_minus1 + 1;
  c.count("num_entry_point_offsets", h.entry_point_offset_minus1,
          {0, (pps.num_tile_columns_minus1 + 1) * rows - 1});
  if (h.entry_point_offset_minus1.empty()) return;
  c.ue("offset_len_minus1", h.offset_len_minus1, {0, 31});
  for (int i = 0; uint32_t & offset : h.entry_point_offset_minus1)
    c.u({"entry_point_offset_minus1", i++}, h.offset_len_minus1 + 1, offset);
}

}  // namespace

int PictureHeader::NumPicTotalCurr() const {
  int total = 0;
  for (const ShortTermEntry& entry : short_term.entries) total += entry.used_by_curr_pic;
  for (const LongTermEntry& entry : long_term) total += entry.used_by_curr_pic_lt_flag;
  return total;
}

void slice_segment_header_start(HeaderCoder& c, SliceSegment& segment) {
  const Clause clause(c, "7.4.7.1");
  SliceSegmentHeader& h = segment.header;
  c.flag("first_slice_segment_in_pic_flag", h.first_slice_segment_in_pic_flag);
  if (segment.nal.header.is_irap()) c.flag("no_output_of_prior_pics_flag", h.no_output_of_prior_pics_flag);
  c.ue("slice_pic_parameter_set_id", h.slice_pic_parameter_set_id, {0, 63});
}

void slice_segment_header_rest(HeaderCoder& c, SliceSegment& segment) {
  const Clause clause(c, "7.4.7.1");
  SliceSegmentHeader& h = segment.header;
  const Sps& sps = segment.sps();
  const Pps& pps = segment.pps();
  if (!h.first_slice_segment_in_pic_flag) {
    if (pps.dependent_slice_segments_enabled_flag)
      c.flag("dependent_slice_segment_flag", h.dependent_slice_segment_flag);
    index_below(c, "slice_segment_address", h.slice_segment_address, sps.PicSizeInCtbsY());
  }
  if (!h.dependent_slice_segment_flag) slice_header(c, h.slice, segment.nal.header, sps, pps);
  if (pps.tiles_enabled_flag || pps.entropy_coding_sync_enabled_flag) entry_points(c, h, sps, pps);
  if (pps.slice_segment_header_extension_present_flag) {
    c.count("slice_segment_header_extension_length", h.slice_segment_header_extension_data_byte, {0, 256});
    for (int i = 0; uint8_t & byte : h.slice_segment_header_extension_data_byte)
      c.u({"slice_segment_header_extension_data_byte", i++}, 8, byte);
  }
  byte_alignment(c);
}

}  // namespace bitexact::hevc
