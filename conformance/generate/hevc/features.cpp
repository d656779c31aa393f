#include "conformance/generate/hevc/features.h"

namespace bitexact::hevc {

void Features::note(bool used, const char* name) {
  if (used && !names_.contains(name)) names_.emplace(name);
}

void Features::note_parameter_sets(const Sps& sps, const Pps& pps) {
  note(sps.conformance_window_flag, "cropping");
  note(true, std::array{"ctb-16", "ctb-32", "ctb-64"}[sps.CtbLog2SizeY() - 4]);
  note(sps.chroma_format_idc != 0 && sps.BitDepth(0) != sps.BitDepth(1), "unequal-depths");
  note(sps.vui_parameters_present_flag, "vui");
  note(sps.vui.vui_hrd_parameters_present_flag, "hrd");
  note(sps.vui.field_seq_flag, "fields");
  note(sps.sps_max_sub_layers_minus1 > 0 && sps.sps_temporal_id_nesting_flag, "nested-sub-layers");
  note(pps.slice_segment_header_extension_present_flag, "header-extension");
  note(sps.scaling_list_enabled_flag, "scaling-lists");
  note(sps.range.transform_skip_rotation_enabled_flag, "residual-rotation");
  note(sps.range.transform_skip_context_enabled_flag, "transform-skip-context");
  note(sps.range.implicit_rdpcm_enabled_flag, "implicit-rdpcm");
  note(sps.range.extended_precision_processing_flag, "extended-precision");
  note(sps.range.intra_smoothing_disabled_flag, "no-intra-smoothing");
  note(sps.range.persistent_rice_adaptation_enabled_flag, "persistent-rice");
  note(sps.range.cabac_bypass_alignment_enabled_flag, "bypass-alignment");
  note(pps.tiles_enabled_flag, "tiles");
  note(pps.entropy_coding_sync_enabled_flag, "wavefronts");
  note(pps.constrained_intra_pred_flag, "constrained-intra");
  note(pps.sign_data_hiding_enabled_flag, "sign-hiding");
}

// Of a P or B slice.
void Features::note_references(const PictureHeader& picture) {
  note(picture.NumPicTotalCurr() < std::ssize(picture.short_term.entries) + std::ssize(picture.long_term),
       "unused-references");
  note(picture.num_long_term_sps > 1 && picture.long_term[0].delta_poc_msb_cycle_lt > 0, "long-term-cycles");
  for (const LongTermEntry& entry : std::span(picture.long_term).first(picture.num_long_term_sps))
    note(entry.used_by_curr_pic_lt_flag && entry.poc_lsb_lt != 0, "long-term-from-sps");
}

void Features::begin_slice_segment(const SliceSegment& segment) {
  const NalUnitHeader& nal = segment.nal.header;
  const SliceSegmentHeader& h = segment.header;
  const SliceHeader& sh = h.slice;
  note_parameter_sets(segment.sps(), segment.pps());
  note(nal.nal_unit_type == CRA_NUT, "cra");
  note(nal.nal_unit_type >= BLA_W_LP && nal.nal_unit_type <= BLA_N_LP, "bla");
  note(nal.is_leading(), nal.is_rasl() ? "rasl" : "radl");
  note(nal.nal_unit_type == TSA_N || nal.nal_unit_type == TSA_R, "tsa");
  note(nal.nal_unit_type == STSA_N || nal.nal_unit_type == STSA_R, "stsa");
  note(nal.TemporalId() > 0, "sub-layers");
  note(!h.first_slice_segment_in_pic_flag, h.dependent_slice_segment_flag ? "dependent-slices" : "slices");
  note(sh.slice_type != kSliceI, sh.slice_type == kSliceP ? "p-slices" : "b-slices");
  if (sh.slice_type != kSliceI) note_references(sh.picture);
  sub_layers_ |= 1U << nal.TemporalId();
  note(std::popcount(sub_layers_) >= 4, "four-sub-layers");
  for (size_t i = 0; const bool on : {sh.slice_sao_luma_flag, sh.slice_sao_chroma_flag}) {
    note(had_sao_[i] && !on, "sao-switched-off");
    had_sao_[i++] |= on;
  }
  note(!sh.picture.pic_output_flag, "hidden-pictures");
  note(!sh.picture.long_term.empty(), "long-term");
  note(sh.slice_type != kSliceI && sh.picture.slice_temporal_mvp_enabled_flag, "temporal-mvp");
  note(sh.slice_type != kSliceI && segment.pps().log2_parallel_merge_level_minus2 > 0, "parallel-merge");
  note(sh.ref_pic_list_modification_flag[0] || sh.ref_pic_list_modification_flag[1], "list-modification");
  note(sh.weighted(segment.pps()), "weighted-prediction");
  note(sh.weighted(segment.pps()) && segment.sps().range.high_precision_offsets_enabled_flag,
       "high-precision-offsets");
  note(sh.slice_sao_luma_flag || sh.slice_sao_chroma_flag, "sao");
  note(!sh.slice_deblocking_filter_disabled_flag, "deblocking");
  note(sh.deblocking_filter_override_flag, "deblocking-override");
  note(!h.first_slice_segment_in_pic_flag && !h.dependent_slice_segment_flag &&
           !sh.slice_loop_filter_across_slices_enabled_flag,
       "unfiltered-slice-edges");
}

void Features::coding_tree_unit(const CodingTreeUnit& ctu) {
  for (const CodingUnit& cu : ctu.tree.coding_units) {
    for (const PredictionUnit& pu : cu.prediction_units)
      for (const MotionVector& mvd : pu.mvd)
        note(std::abs(mvd.x) + std::abs(mvd.y) > 4096, "extreme-vectors");
    note(cu.pcm_flag, "pcm");
    note(cu.cu_transquant_bypass_flag, "lossless");
    note(cu.part_mode >= PART_2NxnU, "amp");
    note(cu.CuQpDeltaVal != 0, "qp-delta");
    note(std::abs(cu.CuQpDeltaVal) >= 5, "large-qp-delta");
    note(cu.chroma_qp_offset != 0, "chroma-qp-offset-lists");
  }
  for (const TransformNode& node : ctu.tree.transform_nodes)
    note(node.ResScaleVal[0] != 0 || node.ResScaleVal[1] != 0, "cross-component");
  for (const ResidualBlock& block : ctu.tree.residual_blocks) {
    note(block.transform_skip_flag, "transform-skip");
    note(block.explicit_rdpcm_flag, "explicit-rdpcm");
  }
}

}  // namespace bitexact::hevc
