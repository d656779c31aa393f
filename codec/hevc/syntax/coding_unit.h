// The syntax of coding quadtrees and coding units.
#pragma once

#include "codec/hevc/syntax/intra_modes.h"
#include "codec/hevc/syntax/prediction_unit.h"
#include "codec/hevc/syntax/transform_tree.h"

namespace bitexact::hevc {

// 9.3.3.7
template <class Coder>
void inter_part_mode(TreeSyntax<Coder>& s, CodingUnit& cu) {
  Coder& c = s.c;
  const bool smallest = cu.log2CbSize == s.sps.MinCbLog2SizeY();
  const bool quarters = smallest && cu.log2CbSize > 3;
  const bool asymmetric = !smallest && s.sps.amp_enabled_flag;
  const int most = asymmetric ? PART_nRx2N : quarters ? PART_NxN : PART_Nx2N;
  c.element("part_mode", cu.part_mode, {0, most}, [&](int v) -> int {
    if (c.bin(ctx::part_mode, v == PART_2Nx2N)) return PART_2Nx2N;
    const bool rows = c.bin(ctx::part_mode + 1, v == PART_2NxN || v == PART_2NxnU || v == PART_2NxnD);
    if (asymmetric && !c.bin(ctx::part_mode + 3, v < PART_2NxnU))
      return (rows ? PART_2NxnU : PART_nLx2N) + c.bypass(v % 2 == 1);
    if (rows) return PART_2NxN;
    return quarters && !c.bin(ctx::part_mode + 2, v == PART_Nx2N) ? PART_NxN : PART_Nx2N;
  });
  // The range has a hole that no bin string reaches, but a chooser may.
  if (cu.part_mode == PART_NxN && !quarters)
    invalid("7.4.9.5", "part_mode is 3 in a coding unit that cannot be split in four");
}

// 7.3.8.7, and the restart of the arithmetic coder around it (9.3.2.6)
template <class Coder>
void pcm_sample(TreeSyntax<Coder>& s, const CodingUnit& cu) {
  Coder& c = s.c;
  if (c.bits(1, 1) != 1) invalid("9.3.4.3.5", "the arithmetic code before PCM samples does not end in a 1");
  alignment_bits(c, "pcm_alignment_zero_bit", 0);
  const PictureFormat format = s.sps.format();
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
    const Rect block = format.in_plane(cIdx, cu.area());
    const int count = block.width * block.height;
    for (int i = 0; i < count; ++i)
      c.u({cIdx == 0 ? "pcm_sample_luma" : "pcm_sample_chroma", cIdx == 2 ? count + i : i},
          s.sps.PcmBitDepth(cIdx), s.next(s.tree.pcm_samples, s.at.pcm_sample));
  }
  c.start_cabac();
}

template <class Coder>
void intra_coding_unit(TreeSyntax<Coder>& s, CodingUnit& cu, uint8_t CtDepth) {
  Coder& c = s.c;
  if (cu.log2CbSize == s.sps.MinCbLog2SizeY()) {
    int part_mode = cu.part_mode == PART_NxN;
    c.element("part_mode", part_mode, kFlag, [&](int v) { return int{!c.bin(ctx::part_mode, v == 0)}; });
    cu.part_mode = part_mode == 1 ? PART_NxN : PART_2Nx2N;
  }
  if (cu.part_mode == PART_2Nx2N && s.sps.pcm_enabled_flag && cu.log2CbSize >= s.sps.Log2MinIpcmCbSizeY() &&
      cu.log2CbSize <= s.sps.Log2MaxIpcmCbSizeY())
    c.ae_terminate_flag("pcm_flag", cu.pcm_flag);
  if (cu.pcm_flag)
    pcm_sample(s, cu);
  else
    intra_modes(s, cu, CtDepth);
  cu.rqt_root_cbf = !cu.pcm_flag;
}

template <class Coder>
void inter_coding_unit(TreeSyntax<Coder>& s, CodingUnit& cu) {
  const bool skipped = cu.CuPredMode == MODE_SKIP;
  if (!skipped) inter_part_mode(s, cu);
  for (int partIdx = 0; partIdx < cu.partitions(); ++partIdx) prediction_unit(s, cu, partIdx);
  if (cu.part_mode == PART_2Nx2N && cu.prediction_units[0].merge_flag)
    cu.rqt_root_cbf = !skipped;
  else
    s.c.ae_flag("rqt_root_cbf", cu.rqt_root_cbf, ctx::rqt_root_cbf);
}

// 7.3.8.5
template <class Coder>
void coding_unit(TreeSyntax<Coder>& s, int x0, int y0, int log2CbSize) {
  Coder& c = s.c;
  const Clause clause(c, "7.4.9.5");
  c.heading("coding_unit", {{"x0", x0}, {"y0", y0}, {"log2CbSize", log2CbSize}});
  CodingUnit& cu = s.next(s.tree.coding_units, s.at.coding_unit);
  cu.x0 = x0;
  cu.y0 = y0;
  cu.log2CbSize = static_cast<uint8_t>(log2CbSize);
  if (s.pps.transquant_bypass_enabled_flag)
    c.ae_flag("cu_transquant_bypass_flag", cu.cu_transquant_bypass_flag, ctx::cu_transquant_bypass_flag);
  bool cu_skip_flag = cu.CuPredMode == MODE_SKIP;
  bool pred_mode_flag = cu.intra() || s.sh.slice_type == kSliceI;
  if (s.sh.slice_type != kSliceI) {
    c.ae_flag("cu_skip_flag", cu_skip_flag,
              ctx::cu_skip_flag + s.state.left_of(y0).cu_skip_flag + s.state.above_of(x0).cu_skip_flag);
    if (!cu_skip_flag) c.ae_flag("pred_mode_flag", pred_mode_flag, ctx::pred_mode_flag);
  }
  cu.CuPredMode = cu_skip_flag ? MODE_SKIP : pred_mode_flag ? MODE_INTRA : MODE_INTER;
  const auto CtDepth = static_cast<uint8_t>(s.sps.CtbLog2SizeY() - log2CbSize);
  if (cu.intra())
    intra_coding_unit(s, cu, CtDepth);
  else
    inter_coding_unit(s, cu);
  if (!cu.intra() || cu.pcm_flag) s.state.remember(cu.area(), {CtDepth, cu_skip_flag});
  if (cu.rqt_root_cbf) transform_tree(s, cu, nullptr, 0, 0, log2CbSize);
  cu.CuQpDeltaVal = s.state.CuQpDeltaVal;
  cu.chroma_qp_offset = s.state.chroma_qp_offset;
}

// Returns the flag's value, coded or inferred (7.4.9.4, 9.3.4.2.2).
template <class Coder>
bool split_cu_flag(TreeSyntax<Coder>& s, int x0, int y0, int log2CbSize, bool split) {
  if (log2CbSize == s.sps.MinCbLog2SizeY()) return false;
  const int size = 1 << log2CbSize;
  if (x0 + size > s.sps.pic_width_in_luma_samples || y0 + size > s.sps.pic_height_in_luma_samples)
    return true;
  const int cqtDepth = s.sps.CtbLog2SizeY() - log2CbSize;
  const int ctxInc = (s.state.left_of(y0).CtDepth > cqtDepth) + (s.state.above_of(x0).CtDepth > cqtDepth);
  s.c.ae_flag("split_cu_flag", split, ctx::split_cu_flag + ctxInc);
  return split;
}

// Calls `visit(x, y)` for each quarter of a block that starts inside the picture.
template <class Visit>
void for_each_quarter(const Sps& sps, int x0, int y0, int log2CbSize, Visit visit) {
  const int half = 1 << (log2CbSize - 1);
  for (int y = y0; y <= y0 + half && y < sps.pic_height_in_luma_samples; y += half)
    for (int x = x0; x <= x0 + half && x < sps.pic_width_in_luma_samples; x += half) visit(x, y);
}

// 7.3.8.4
template <class Coder>
void coding_quadtree(TreeSyntax<Coder>& s, int x0, int y0, int log2CbSize) {
  const bool planned = !Coder::kFills && s.tree.coding_units.at(s.at.coding_unit).log2CbSize < log2CbSize;
  const bool split = split_cu_flag(s, x0, y0, log2CbSize, planned);
  const int cqtDepth = s.sps.CtbLog2SizeY() - log2CbSize;
  if (cqtDepth <= s.pps.diff_cu_qp_delta_depth) {
    s.state.IsCuQpDeltaCoded = false;
    s.state.CuQpDeltaVal = 0;
  }
  if (cqtDepth <= s.pps.range.diff_cu_chroma_qp_offset_depth) s.state.IsCuChromaQpOffsetCoded = false;
  if (split)
    for_each_quarter(s.sps, x0, y0, log2CbSize,
                     [&](int x, int y) { coding_quadtree(s, x, y, log2CbSize - 1); });
  else
    coding_unit(s, x0, y0, log2CbSize);
}

}  // namespace bitexact::hevc
