// Direct prediction in B slices (8.4.1.2).
#pragma once

#include "codec/h264/decode/context.h"

namespace bitexact::h264 {

// Sets the motion of the whole macroblock, or of one quadrant.
void derive_direct_motion(const MbContext& at, const Rect& area);

// 8-197 to 8-202, from the order counts of the current picture and its two references, which must differ.
int DistScaleFactor(int current, int poc0, int poc1);

}  // namespace bitexact::h264
