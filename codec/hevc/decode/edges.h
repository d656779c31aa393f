// Which edges the deblocking filter treats, and how strongly (8.7.2.2 to 8.7.2.4).
#pragma once

#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

// Marks the left and top edges of the blocks of one CTB, each before the block is stored.
class EdgeMarker {
 public:
  explicit EdgeMarker(const SliceContext& s);

  void intra_block(const Rect& block);
  void prediction_block(const Rect& block, const Motion& motion);
  // After the prediction blocks of its coding unit. A coding unit without a residual is one such block.
  void inter_transform_block(const Rect& block, bool has_coefficients);

 private:
  template <class Strength>
  void mark(const Rect& block, Strength strength);

  CurrentPicture& picture_;
  // An edge is filtered if it lies at or after these.
  int first_x_;
  int first_y_;
};

}  // namespace bitexact::hevc
