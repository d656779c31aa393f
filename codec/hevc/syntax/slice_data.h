// The syntax of slice segment data, one CTU at a time.
#pragma once

#include "codec/hevc/syntax/coding_unit.h"
#include "codec/hevc/syntax/picture_walk.h"
#include "codec/hevc/syntax/sao_syntax.h"

namespace bitexact::hevc {

// 7.3.8.2
template <class Coder>
void coding_tree_unit(Coder& c, const SliceSegment& segment, SyntaxState& state, CodingTreeUnit& ctu) {
  const CtbPlace& place = ctu.place;
  c.heading("coding_tree_unit", {{"CtbAddrInRs", place.CtbAddrInRs}, {"xCtb", place.x}, {"yCtb", place.y}});
  const size_t start = c.position();
  TreeSyntax<Coder> s(c, segment, state, ctu.tree);
  if constexpr (Coder::kFills) ctu.sao = {};
  if (s.sh.slice_sao_luma_flag || s.sh.slice_sao_chroma_flag) sao(s, ctu.sao, place);
  coding_quadtree(s, place.x, place.y, s.sps.CtbLog2SizeY());
  const size_t most = 5 * s.sps.raw_bits(s.sps.CtbLog2SizeY()) / 3;
  if (c.position() - start > most && segment.variants.standard())
    c.diagnostics().lapse("A.3", "a CTU takes {} bits, where the profiles allow {}", c.position() - start,
                          most);
}

// One round of the loop in 7.3.8.1. Returns whether a subset has ended and another follows.
template <class Coder>
bool slice_segment_data_step(Coder& c, PictureWalk& walk, CodingTreeUnit& ctu) {
  const Clause clause(c, "7.4.9.1");
  ctu.place = walk.begin_ctb();
  if (ctu.place.starts_subset || ctu.place.CtbAddrInRs == walk.segment().header.slice_segment_address)
    c.start_cabac();
  coding_tree_unit(c, walk.segment(), walk.state, ctu);
  walk.end_ctb();
  c.ae_terminate_flag("end_of_slice_segment_flag", ctu.end_of_slice_segment_flag, {walk.complete(), 1});
  if (ctu.end_of_slice_segment_flag) {
    rbsp_trailing_bits(c);
    return false;
  }
  if (!walk.at_subset_start()) return false;
  bool end_of_subset_one_bit = true;
  c.ae_terminate_flag("end_of_subset_one_bit", end_of_subset_one_bit, exactly(1));
  byte_alignment(c);
  return true;
}

}  // namespace bitexact::hevc
