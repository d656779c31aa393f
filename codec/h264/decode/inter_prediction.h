// Inter prediction samples (8.4.2). They go into the current picture.
#pragma once

#include "codec/h264/decode/context.h"

namespace bitexact::h264 {

// Predicts an area whose blocks all have the same motion. `components` is 1 for luma alone.
template <class Sample>
void predict_inter_area(const MbContext& at, const Rect& area, int components = 3);

// Predicts a macroblock whose motion has been derived.
template <class Sample>
void predict_inter(const MbContext& at, const Macroblock& mb);

}  // namespace bitexact::h264
