// The syntax of transform trees and transform units.
#pragma once

#include <cstdlib>

#include "codec/hevc/syntax/residual_coding.h"

namespace bitexact::hevc {

// 7.3.8.14 and 9.3.3.10
template <class Coder>
void delta_qp(TreeSyntax<Coder>& s, const CodingUnit& cu) {
  if (!s.pps.cu_qp_delta_enabled_flag || s.state.IsCuQpDeltaCoded) return;
  Coder& c = s.c;
  const Clause clause(c, "7.4.9.14");
  const int most = 26 + s.sps.QpBdOffset(0) / 2;
  int magnitude = std::abs(cu.CuQpDeltaVal);
  c.element("cu_qp_delta_abs", magnitude, {0, most}, [&](int v) {
    const int prefix =
        truncated_unary(c, v, 5, [](int binIdx) { return ctx::cu_qp_delta_abs + (binIdx > 0); });
    return prefix < 5 ? prefix : prefix + bypass_exp_golomb(c, v - 5, 0);
  });
  bool negative = cu.CuQpDeltaVal < 0;
  if (magnitude > 0)
    c.element("cu_qp_delta_sign_flag", negative, {magnitude == most, 1}, [&](bool v) { return c.bypass(v); });
  s.state.IsCuQpDeltaCoded = true;
  s.state.CuQpDeltaVal = static_cast<int8_t>(negative ? -magnitude : magnitude);
}

// 7.3.8.15
template <class Coder>
void chroma_qp_offset(TreeSyntax<Coder>& s, const CodingUnit& cu) {
  if (!s.sh.cu_chroma_qp_offset_enabled_flag || s.state.IsCuChromaQpOffsetCoded) return;
  Coder& c = s.c;
  const Clause clause(c, "7.4.9.15");
  bool flag = cu.chroma_qp_offset > 0;
  c.ae_flag("cu_chroma_qp_offset_flag", flag, ctx::cu_chroma_qp_offset_flag);
  int index = std::max(0, cu.chroma_qp_offset - 1);
  if (const int cMax = s.pps.range.chroma_qp_offset_list_len_minus1; flag && cMax > 0)
    c.element("cu_chroma_qp_offset_idx", index, {0, cMax}, [&](int v) {
      return truncated_unary(c, v, cMax, [](int) { return ctx::cu_chroma_qp_offset_idx; });
    });
  s.state.IsCuChromaQpOffsetCoded = true;
  s.state.chroma_qp_offset = static_cast<uint8_t>(flag ? index + 1 : 0);
}

// 7.3.8.12
template <class Coder>
void cross_comp_pred(Coder& c, int8_t& ResScaleVal, int component) {
  int log2_plus1 = ResScaleVal == 0 ? 0 : floor_log2(std::abs(ResScaleVal)) + 1;
  c.element({"log2_res_scale_abs_plus1", component}, log2_plus1, {0, 4}, [&](int v) {
    return truncated_unary(
        c, v, 4, [&](int binIdx) { return ctx::log2_res_scale_abs_plus1 + 4 * component + binIdx; });
  });
  if (log2_plus1 == 0) return;
  bool negative = ResScaleVal < 0;
  c.ae_flag({"res_scale_sign_flag", component}, negative, ctx::res_scale_sign_flag + component);
  ResScaleVal = static_cast<int8_t>((negative ? -1 : 1) << (log2_plus1 - 1));
}

// 7.3.8.10
template <class Coder>
void transform_unit(TreeSyntax<Coder>& s, const CodingUnit& cu, TransformNode& node) {
  const bool cbfChroma = node.any_cbf_chroma();
  if (!node.cbf_luma && !cbfChroma) return;
  delta_qp(s, cu);
  if (cbfChroma && !cu.cu_transquant_bypass_flag) chroma_qp_offset(s, cu);
  if (node.cbf_luma) residual_coding(s, cu, node, node.log2TrafoSize, 0);
  const int ChromaArrayType = s.sps.ChromaArrayType();
  if (!node.carries_chroma(ChromaArrayType)) return;
  const bool cross_component =
      s.pps.range.cross_component_prediction_enabled_flag && node.cbf_luma &&
      (!cu.intra() || cu.intra_chroma_pred_mode[cu.intra_partition(node.dx, node.dy)] == 4);
  for (int component = 0; component < 2; ++component) {
    if (cross_component) cross_comp_pred(s.c, node.ResScaleVal[component], component);
    for (const bool cbf : node.cbf_chroma[component])
      if (cbf) residual_coding(s, cu, node, node.log2TrafoSizeC(ChromaArrayType), component + 1);
  }
}

// The values that split_transform_flag may have (7.3.8.8, 7.4.9.8). Where there is only one, it is inferred.
inline Range transform_split_range(const Sps& sps, const CodingUnit& cu, int log2TrafoSize) {
  const int trafoDepth = cu.log2CbSize - log2TrafoSize;
  const bool IntraSplitFlag = cu.intra() && cu.part_mode == PART_NxN;
  const bool interSplit =
      !cu.intra() && sps.max_transform_hierarchy_depth_inter == 0 && cu.part_mode != PART_2Nx2N;
  if (log2TrafoSize > sps.MaxTbLog2SizeY() || ((IntraSplitFlag || interSplit) && trafoDepth == 0))
    return exactly(1);
  const int MaxTrafoDepth = cu.intra() ? sps.max_transform_hierarchy_depth_intra + IntraSplitFlag
                                       : sps.max_transform_hierarchy_depth_inter;
  return only_if(log2TrafoSize > sps.MinTbLog2SizeY() && trafoDepth < MaxTrafoDepth);
}

template <class Coder>
void chroma_cbfs(TreeSyntax<Coder>& s, TransformNode& node, const TransformNode* parent, int trafoDepth) {
  const int ChromaArrayType = s.sps.ChromaArrayType();
  if (ChromaArrayType == 0) return;
  if (node.shares_chroma(ChromaArrayType)) {
    node.cbf_chroma = parent->cbf_chroma;
    return;
  }
  const bool two_squares = ChromaArrayType == 2 && (!node.split_transform_flag || node.log2TrafoSize == 3);
  for (int component = 0; component < 2; ++component)
    if (parent == nullptr || parent->cbf_chroma[component][0])
      for (int tIdx = 0; tIdx <= int{two_squares}; ++tIdx)
        s.c.ae_flag(component == 0 ? "cbf_cb" : "cbf_cr", node.cbf_chroma[component][tIdx],
                    ctx::cbf_chroma + trafoDepth);
}

// 7.3.8.8
template <class Coder>
void transform_tree(TreeSyntax<Coder>& s, const CodingUnit& cu, const TransformNode* parent, int dx, int dy,
                    int log2TrafoSize) {
  TransformNode& node = s.next(s.tree.transform_nodes, s.at.transform_node);
  node.dx = static_cast<uint8_t>(dx);
  node.dy = static_cast<uint8_t>(dy);
  node.log2TrafoSize = static_cast<uint8_t>(log2TrafoSize);
  const int trafoDepth = cu.log2CbSize - log2TrafoSize;
  if (const Range split = transform_split_range(s.sps, cu, log2TrafoSize); split.min != split.max)
    s.c.ae_flag("split_transform_flag", node.split_transform_flag,
                ctx::split_transform_flag + 5 - log2TrafoSize);
  else
    node.split_transform_flag = split.min == 1;
  chroma_cbfs(s, node, parent, trafoDepth);
  if (node.split_transform_flag) {
    const int half = 1 << (log2TrafoSize - 1);
    for (int blkIdx = 0; blkIdx < 4; ++blkIdx)
      transform_tree(s, cu, &node, dx + half * (blkIdx & 1), dy + half * (blkIdx >> 1), log2TrafoSize - 1);
    return;
  }
  if (cu.intra() || trafoDepth != 0 || node.any_cbf_chroma())
    s.c.ae_flag("cbf_luma", node.cbf_luma, ctx::cbf_luma + (trafoDepth == 0));
  else
    node.cbf_luma = true;
  transform_unit(s, cu, node);
}

}  // namespace bitexact::hevc
