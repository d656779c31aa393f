#include "conformance/generate/hevc/features.h"

namespace bitexact::hevc {

void Features::note_parameter_sets(const Sps& sps, const Pps& pps) {
  note("cropping", sps.conformance_window() != sps.format().area());
  note(std::array{"ctb-16", "ctb-32", "ctb-64"}[sps.CtbLog2SizeY() - 4]);
  note("unequal-depths", sps.chroma_format_idc != 0 && sps.BitDepth(0) != sps.BitDepth(1));
  note("vui", sps.vui_parameters_present_flag);
  note("hrd", sps.vui.vui_hrd_parameters_present_flag);
  note("fields", sps.vui.field_seq_flag);
  note("nested-sub-layers", sps.sps_max_sub_layers_minus1 > 0 && sps.sps_temporal_id_nesting_flag);
  note("header-extension", pps.slice_segment_header_extension_present_flag);
  note("scaling-lists", sps.scaling_list_enabled_flag);
  note("residual-rotation", sps.range.transform_skip_rotation_enabled_flag);
  note("transform-skip-context", sps.range.transform_skip_context_enabled_flag);
  note("implicit-rdpcm", sps.range.implicit_rdpcm_enabled_flag);
  note("extended-precision", sps.range.extended_precision_processing_flag);
  note("no-intra-smoothing", sps.range.intra_smoothing_disabled_flag);
  note("persistent-rice", sps.range.persistent_rice_adaptation_enabled_flag);
  note("bypass-alignment", sps.range.cabac_bypass_alignment_enabled_flag);
  note("tiles", pps.tiles_enabled_flag);
  note("wavefronts", pps.entropy_coding_sync_enabled_flag);
  note("constrained-intra", pps.constrained_intra_pred_flag);
  note("sign-hiding", pps.sign_data_hiding_enabled_flag);
}

// Of a P or B slice.
void Features::note_references(const PictureHeader& picture) {
  note("unused-references",
       picture.NumPicTotalCurr() < std::ssize(picture.short_term.entries) + std::ssize(picture.long_term));
  note("long-term-cycles", picture.num_long_term_sps > 1 && picture.long_term[0].delta_poc_msb_cycle_lt > 0);
  for (const LongTermEntry& entry : std::span(picture.long_term).first(picture.num_long_term_sps))
    note("long-term-from-sps", entry.used_by_curr_pic_lt_flag && entry.poc_lsb_lt != 0);
}

void Features::begin_slice_segment(const SliceSegment& segment) {
  const NalUnitHeader& nal = segment.nal.header;
  const SliceSegmentHeader& h = segment.header;
  const SliceHeader& sh = h.slice;
  note_parameter_sets(segment.sps(), segment.pps());
  note("cra", nal.nal_unit_type == CRA_NUT);
  note("bla", nal.nal_unit_type >= BLA_W_LP && nal.nal_unit_type <= BLA_N_LP);
  note(nal.is_rasl() ? "rasl" : "radl", nal.is_leading());
  note("tsa", nal.nal_unit_type == TSA_N || nal.nal_unit_type == TSA_R);
  note("stsa", nal.nal_unit_type == STSA_N || nal.nal_unit_type == STSA_R);
  note("sub-layers", nal.TemporalId() > 0);
  note(h.dependent_slice_segment_flag ? "dependent-slices" : "slices", !h.first_slice_segment_in_pic_flag);
  note(sh.slice_type == kSliceP ? "p-slices" : "b-slices", sh.slice_type != kSliceI);
  if (sh.slice_type != kSliceI) note_references(sh.picture);
  sub_layers_ |= 1U << nal.TemporalId();
  note("four-sub-layers", std::popcount(sub_layers_) >= 4);
  for (size_t i = 0; const bool on : {sh.slice_sao_luma_flag, sh.slice_sao_chroma_flag}) {
    note("sao-switched-off", had_sao_[i] && !on);
    had_sao_[i++] |= on;
  }
  note("hidden-pictures", !sh.picture.pic_output_flag);
  note("long-term", !sh.picture.long_term.empty());
  note("temporal-mvp", sh.slice_type != kSliceI && sh.picture.slice_temporal_mvp_enabled_flag);
  note("parallel-merge", sh.slice_type != kSliceI && segment.pps().log2_parallel_merge_level_minus2 > 0);
  note("list-modification", sh.ref_pic_list_modification_flag[0] || sh.ref_pic_list_modification_flag[1]);
  note("weighted-prediction", sh.weighted(segment.pps()));
  note("high-precision-offsets",
       sh.weighted(segment.pps()) && segment.sps().range.high_precision_offsets_enabled_flag);
  note("sao", sh.slice_sao_luma_flag || sh.slice_sao_chroma_flag);
  note("deblocking", !sh.slice_deblocking_filter_disabled_flag);
  note("deblocking-override", sh.deblocking_filter_override_flag);
  note("unfiltered-slice-edges", !h.first_slice_segment_in_pic_flag && !h.dependent_slice_segment_flag &&
                                     !sh.slice_loop_filter_across_slices_enabled_flag);
}

void Features::coding_tree_unit(const CodingTreeUnit& ctu) {
  for (const CodingUnit& cu : ctu.tree.coding_units) {
    for (const PredictionUnit& pu : cu.prediction_units)
      for (const MotionVector& mvd : pu.mvd)
        note("extreme-vectors", std::abs(mvd.x) + std::abs(mvd.y) > 4096);
    note("pcm", cu.pcm_flag);
    note("lossless", cu.cu_transquant_bypass_flag);
    note("amp", cu.part_mode >= PART_2NxnU);
    note("qp-delta", cu.CuQpDeltaVal != 0);
    note("large-qp-delta", std::abs(cu.CuQpDeltaVal) >= 5);
    note("chroma-qp-offset-lists", cu.chroma_qp_offset != 0);
  }
  for (const TransformNode& node : ctu.tree.transform_nodes)
    note("cross-component", node.ResScaleVal[0] != 0 || node.ResScaleVal[1] != 0);
  for (const ResidualBlock& block : ctu.tree.residual_blocks) {
    note("transform-skip", block.transform_skip_flag);
    note("explicit-rdpcm", block.explicit_rdpcm_flag);
  }
}

}  // namespace bitexact::hevc
