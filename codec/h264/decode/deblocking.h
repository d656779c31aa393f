// The deblocking filter (8.7).
#pragma once

#include "codec/h264/decode/frame.h"

namespace bitexact::h264 {

// Filters the picture that `slice` is of, once all its macroblocks are in `frame`.
void deblock_picture(const Frame& frame, const Slice& slice);

}  // namespace bitexact::h264
