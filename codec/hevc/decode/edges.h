// Which edges the deblocking filter treats, and how strongly (8.7.2.2 to 8.7.2.4).
#pragma once

#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

// Marks the segments of one CTB whose bS is above 0. It is 2 beside an intra block, which the filter sees for
// itself.
class EdgeMarker {
 public:
  explicit EdgeMarker(const SliceContext& s);

  // Of a luma transform block that is intra or has levels.
  void all_sides(const Rect& block);
  // Before its motion is stored.
  void prediction_block(const Rect& block, const Motion& motion);

 private:
  template <bool Vertical>
  void compare_motion(const Rect& block, const Motion& motion);

  const CurrentPicture& picture_;
  const CtbPlace& place_;
  std::array<CtbEdges, 2>& edges_;
};

}  // namespace bitexact::hevc
