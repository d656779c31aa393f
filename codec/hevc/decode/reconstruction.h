// From a CTU's record to its samples before the loop filters (8.4 to 8.6).
#pragma once

#include <span>

#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

// Takes QpY of the last coding unit before this CTU, and returns that of its own last. It may be called again
// for the same CTU with another record.
int reconstruct(const SliceContext& s, const CodingTree& tree, int previous_QpY);

// The square of a component that goes with a transform unit, in samples of that component. `tIdx` is 1 for
// the lower square of 4:2:2.
inline Rect transform_block(const PictureFormat& format, const CodingUnit& cu, const TransformNode& node,
                            int cIdx, int tIdx) {
  const int size = 1 << (cIdx == 0 ? node.log2TrafoSize : node.log2TrafoSizeC(format.chroma_format_idc));
  // Rounding down takes a shared chroma block back to the first of its four luma blocks.
  const int mask = cIdx > 0 && node.shares_chroma(format.chroma_format_idc) ? ~7 : ~0;
  return {(cu.x0 + (node.dx & mask)) >> format.shift_x(cIdx),
          ((cu.y0 + (node.dy & mask)) >> format.shift_y(cIdx)) + tIdx * size, size, size};
}

// Such a square, with what the record holds for it.
struct TransformSquare {
  int ResScaleVal() const { return cIdx > 0 ? node.ResScaleVal[cIdx - 1] : 0; }

  const TransformNode& node;
  int cIdx;
  Rect area;
  int predModeIntra = 0;                    // in an intra coding unit
  const ResidualBlock* residual = nullptr;  // unless its cbf is 0
  std::span<const Coefficient> levels{};
};

// Visits the squares of a coding unit's transform tree in decoding order, and moves `at` past them.
template <class Visit>
void for_each_transform_block(const PictureFormat& format, const CodingTree& tree, TreeCursor& at,
                              const CodingUnit& cu, Visit visit) {
  const auto square_of = [&](const TransformNode& node, int cIdx, int tIdx, bool cbf) {
    TransformSquare square{node, cIdx, transform_block(format, cu, node, cIdx, tIdx)};
    if (cu.intra()) square.predModeIntra = cu.intra_mode(cIdx, node.dx, node.dy, format.chroma_format_idc);
    if (cbf) {
      square.residual = &tree.residual_blocks[at.residual_block++];
      square.levels = std::span(tree.coefficients).subspan(at.coefficient, square.residual->coefficients);
      at.coefficient += square.levels.size();
    }
    visit(square);
  };
  for (int pending = 1; pending > 0; --pending) {
    const TransformNode& node = tree.transform_nodes[at.transform_node++];
    if (node.split_transform_flag) {
      pending += 4;
      continue;
    }
    square_of(node, 0, 0, node.cbf_luma);
    for (int cIdx = 1; cIdx < 3 && node.carries_chroma(format.chroma_format_idc); ++cIdx)
      for (int tIdx = 0; tIdx < (format.chroma_format_idc == 2 ? 2 : 1); ++tIdx)
        square_of(node, cIdx, tIdx, node.cbf_chroma[cIdx - 1][tIdx]);
  }
}

}  // namespace bitexact::hevc
