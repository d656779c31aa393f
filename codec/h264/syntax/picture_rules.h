// Rules on slices and pictures that no single element's range can state. Breaking one is a lapse.
#pragma once

#include "codec/h264/syntax/slice_header.h"

namespace bitexact::h264 {

// A.3.3 k)
int most_macroblocks_in_slice(const Slice& slice);

// 7.4.3.3: the operations that may stand together.
void check_marking_operations(const Slice& slice, Diagnostics& diagnostics);

}  // namespace bitexact::h264
