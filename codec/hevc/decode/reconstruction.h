// From a CTU's record to its samples before the loop filters (8.4 to 8.6).
#pragma once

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

}  // namespace bitexact::hevc
