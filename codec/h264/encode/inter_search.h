// Chooses the motion of an inter macroblock, by rough cost.
#pragma once

#include "codec/encode/motion_search.h"
#include "codec/h264/decode/context.h"

namespace bitexact::h264 {

struct Partitioning {
  MacroblockHeader header;  // its types, reference indices and vector differences
  Cost cost = 0;
};

// For partitions of `width` by `height` blocks, each 2 or 4. It stops, and leaves the header unusable, once
// the cost reaches `limit`.
Partitioning search_partitions(const MbContext& at, const Judge& judge, int width, int height,
                               MotionHints& hints, Cost limit);

// A macroblock that has the motion of a skipped one, but may have a residual.
MacroblockHeader with_skip_motion(const MbContext& at);

}  // namespace bitexact::h264
