#include "codec/hevc/syntax/pps.h"

#include "codec/coder/writer.h"

namespace bitexact::hevc {
namespace {

constexpr Range kChromaQpOffset{-12, 12};

// The last tile takes what the others leave, which must be a CTB or more.
void tile_sizes(HeaderCoder& c, const char* name, std::vector<int>& sizes_minus1, int count, int ctbs) {
  for (int i = 0; i < count; ++i) {
    if (i == std::ssize(sizes_minus1)) sizes_minus1.push_back(0);
    c.ue({name, i}, sizes_minus1[i], {0, ctbs - (count - i) - 1});
    ctbs -= sizes_minus1[i] + 1;
  }
}

void tiles(HeaderCoder& c, Pps& pps, const Sps& sps) {
  c.ue("num_tile_columns_minus1", pps.num_tile_columns_minus1, {0, sps.PicWidthInCtbsY() - 1});
  const Range rows{0, sps.PicHeightInCtbsY() - 1};
  c.ue("num_tile_rows_minus1", pps.num_tile_rows_minus1,
       harmless({pps.num_tile_columns_minus1 == 0, rows.max}), rows);
  c.flag("uniform_spacing_flag", pps.uniform_spacing_flag);
  if (!pps.uniform_spacing_flag) {
    tile_sizes(c, "column_width_minus1", pps.column_width_minus1, pps.num_tile_columns_minus1,
               sps.PicWidthInCtbsY());
    tile_sizes(c, "row_height_minus1", pps.row_height_minus1, pps.num_tile_rows_minus1,
               sps.PicHeightInCtbsY());
  }
  c.flag("loop_filter_across_tiles_enabled_flag", pps.loop_filter_across_tiles_enabled_flag);
}

void deblocking_control(HeaderCoder& c, Pps& pps) {
  c.flag("deblocking_filter_override_enabled_flag", pps.deblocking_filter_override_enabled_flag);
  c.flag("pps_deblocking_filter_disabled_flag", pps.pps_deblocking_filter_disabled_flag);
  if (!pps.pps_deblocking_filter_disabled_flag) {
    c.se("pps_beta_offset_div2", pps.pps_beta_offset_div2, {-6, 6});
    c.se("pps_tc_offset_div2", pps.pps_tc_offset_div2, {-6, 6});
  }
}

// 7.3.2.3.2
void pps_range_extension(HeaderCoder& c, Pps& pps, const Sps& sps) {
  const Clause clause(c, "7.4.3.3.2");
  PpsRangeExtension& r = pps.range;
  if (pps.transform_skip_enabled_flag)
    c.ue("log2_max_transform_skip_block_size_minus2", r.log2_max_transform_skip_block_size_minus2,
         harmless({0, sps.MaxTbLog2SizeY() - 2}), {0, 3});
  c.flag("cross_component_prediction_enabled_flag", r.cross_component_prediction_enabled_flag,
         only_if(sps.ChromaArrayType() == 3));
  c.flag("chroma_qp_offset_list_enabled_flag", r.chroma_qp_offset_list_enabled_flag,
         harmless(only_if(sps.ChromaArrayType() != 0)));
  if (r.chroma_qp_offset_list_enabled_flag) {
    c.ue("diff_cu_chroma_qp_offset_depth", r.diff_cu_chroma_qp_offset_depth,
         {0, sps.log2_diff_max_min_luma_coding_block_size});
    c.ue("chroma_qp_offset_list_len_minus1", r.chroma_qp_offset_list_len_minus1, {0, 5});
    for (int i = 0; i <= r.chroma_qp_offset_list_len_minus1; ++i) {
      c.se({"cb_qp_offset_list", i}, r.cb_qp_offset_list[i], kChromaQpOffset);
      c.se({"cr_qp_offset_list", i}, r.cr_qp_offset_list[i], kChromaQpOffset);
    }
  }
  c.ue("log2_sao_offset_scale_luma", r.log2_sao_offset_scale_luma, {0, std::max(0, sps.BitDepth(0) - 10)});
  c.ue("log2_sao_offset_scale_chroma", r.log2_sao_offset_scale_chroma,
       {0, std::max(0, sps.BitDepth(1) - 10)});
}

}  // namespace

const Sps& widest_sps() {
  static const Sps widest = [] {
    Sps sps;
    sps.chroma_format_idc = 3;
    sps.pic_width_in_luma_samples = sps.pic_height_in_luma_samples = 1 << 30;
    sps.bit_depth_luma_minus8 = sps.bit_depth_chroma_minus8 = 8;
    sps.log2_diff_max_min_luma_coding_block_size = sps.log2_diff_max_min_luma_transform_block_size = 3;
    sps.scaling_list_enabled_flag = true;
    return sps;
  }();
  return widest;
}

void pic_parameter_set_rbsp(HeaderCoder& c, Pps& pps, const Sps& sps) {
  const Clause clause(c, "7.4.3.3.1");
  c.ue("pps_pic_parameter_set_id", pps.pps_pic_parameter_set_id, {0, 63});
  c.ue("pps_seq_parameter_set_id", pps.pps_seq_parameter_set_id, {0, 15});
  c.flag("dependent_slice_segments_enabled_flag", pps.dependent_slice_segments_enabled_flag);
  c.flag("output_flag_present_flag", pps.output_flag_present_flag);
  c.u("num_extra_slice_header_bits", 3, pps.num_extra_slice_header_bits, others_reserved({0, 2}));
  c.flag("sign_data_hiding_enabled_flag", pps.sign_data_hiding_enabled_flag);
  c.flag("cabac_init_present_flag", pps.cabac_init_present_flag);
  c.ue("num_ref_idx_l0_default_active_minus1", pps.num_ref_idx_default_active_minus1[0], {0, 14});
  c.ue("num_ref_idx_l1_default_active_minus1", pps.num_ref_idx_default_active_minus1[1], {0, 14});
  c.se("init_qp_minus26", pps.init_qp_minus26, {-(26 + sps.QpBdOffset(0)), 25});
  c.flag("constrained_intra_pred_flag", pps.constrained_intra_pred_flag);
  c.flag("transform_skip_enabled_flag", pps.transform_skip_enabled_flag);
  c.flag("cu_qp_delta_enabled_flag", pps.cu_qp_delta_enabled_flag);
  if (pps.cu_qp_delta_enabled_flag)
    c.ue("diff_cu_qp_delta_depth", pps.diff_cu_qp_delta_depth,
         harmless({0, sps.log2_diff_max_min_luma_coding_block_size}), {0, 3});
  c.se("pps_cb_qp_offset", pps.pps_cb_qp_offset, kChromaQpOffset);
  c.se("pps_cr_qp_offset", pps.pps_cr_qp_offset, kChromaQpOffset);
  c.flag("pps_slice_chroma_qp_offsets_present_flag", pps.pps_slice_chroma_qp_offsets_present_flag,
         harmless(only_if(sps.ChromaArrayType() != 0)));
  c.flag("weighted_pred_flag", pps.weighted_pred_flag);
  c.flag("weighted_bipred_flag", pps.weighted_bipred_flag);
  c.flag("transquant_bypass_enabled_flag", pps.transquant_bypass_enabled_flag);
  c.flag("tiles_enabled_flag", pps.tiles_enabled_flag);
  c.flag("entropy_coding_sync_enabled_flag", pps.entropy_coding_sync_enabled_flag);
  if (pps.tiles_enabled_flag) tiles(c, pps, sps);
  c.flag("pps_loop_filter_across_slices_enabled_flag", pps.pps_loop_filter_across_slices_enabled_flag);
  c.flag("deblocking_filter_control_present_flag", pps.deblocking_filter_control_present_flag);
  if (pps.deblocking_filter_control_present_flag) deblocking_control(c, pps);
  c.flag("pps_scaling_list_data_present_flag", pps.pps_scaling_list_data_present_flag,
         harmless(only_if(sps.scaling_list_enabled_flag)));
  if (pps.pps_scaling_list_data_present_flag) scaling_list_data(c, pps.scaling_lists);
  c.flag("lists_modification_present_flag", pps.lists_modification_present_flag);
  c.ue("log2_parallel_merge_level_minus2", pps.log2_parallel_merge_level_minus2,
       harmless({0, sps.CtbLog2SizeY() - 2}), {0, 4});
  c.flag("slice_segment_header_extension_present_flag", pps.slice_segment_header_extension_present_flag);
  extensions_and_trailing_bits(c, pps.extensions, false, [&] { pps_range_extension(c, pps, sps); });
}

void check_pps(Pps pps, const Sps& sps, Diagnostics& diagnostics) {
  Headers<Writer> to_nowhere(diagnostics);
  pic_parameter_set_rbsp(to_nowhere, pps, sps);
}

}  // namespace bitexact::hevc
