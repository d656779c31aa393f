// Most random intra modes and vectors are illegal at the edge of a slice or of a range, so drawing again
// would not do. These mend a record with the help of the decoder's own predictions.
#pragma once

#include "codec/h264/decode/context.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

void mend_intra_modes(Workshop& w, const MbContext& at, Macroblock& mb);

struct MotionStyle {
  int leaps = 0;        // how many components in 1000 may go as far as the level allows
  bool inside = false;  // no prediction may read beyond the picture
};

// Throws where direct prediction is not possible.
void mend_vectors(Workshop& w, const MbContext& at, const MotionStyle& style, Macroblock& mb);

// Of a decoded macroblock of a frame.
bool vectors_stay_inside(const MbContext& at);

}  // namespace bitexact::h264
