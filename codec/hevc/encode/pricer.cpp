#include "codec/hevc/encode/pricer.h"

#include "codec/hevc/syntax/slice_data.h"

namespace bitexact::hevc {

Pricer::Pricer(const SliceSegment& segment) : segment_(segment), without_sign_hiding_(segment) {
  const auto pps = std::make_shared<Pps>(segment.pps());
  pps->sign_data_hiding_enabled_flag = false;
  without_sign_hiding_.active.pps = pps;
}

template <class Syntax>
Rate Pricer::price(const SliceSegment& segment, SyntaxState& state, CodingTree& tree, Syntax syntax) const {
  Counter c(diagnostics_);
  TreeSyntax<Counter> s(c, segment, state, tree);
  syntax(s);
  return c.rate();
}

Rate Pricer::sao(SyntaxState& state, Sao record, const CtbPlace& place) const {
  return price(segment_, state, no_tree_, [&](auto& s) { hevc::sao(s, record, place); });
}

Rate Pricer::split_cu_flag(SyntaxState& state, const Rect& area, bool split) const {
  return price(segment_, state, no_tree_,
               [&](auto& s) { hevc::split_cu_flag(s, area.x, area.y, floor_log2(area.width), split); });
}

Rate Pricer::coding_unit(SyntaxState& state, CodingTree& tree) const {
  const CodingUnit& cu = tree.coding_units[0];
  return price(segment_, state, tree, [&](auto& s) { hevc::coding_unit(s, cu.x0, cu.y0, cu.log2CbSize); });
}

Rate Pricer::luma_mode(SyntaxState state, const Rect& block, int mode) const {
  LumaModeSpelling spelling(most_probable_modes(state, block), mode);
  return price(segment_, state, no_tree_, [&](auto& s) { luma_modes(s.c, std::span(&spelling, 1)); });
}

Rate Pricer::residual_coding(SyntaxState state, const CodingUnit& cu, const TransformNode& node, int cIdx,
                             CodingTree& tree) const {
  const int log2_size =
      cIdx == 0 ? node.log2TrafoSize : node.log2TrafoSizeC(segment_.sps().ChromaArrayType());
  return price(without_sign_hiding_, state, tree,
               [&](auto& s) { hevc::residual_coding(s, cu, node, log2_size, cIdx); });
}

}  // namespace bitexact::hevc
