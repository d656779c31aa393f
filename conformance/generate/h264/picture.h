// Cuts a picture into slices, and makes them.
#pragma once

#include "conformance/generate/h264/macroblocks.h"

namespace bitexact::h264 {

// `common` holds what all slices share, and the decoder has begun its picture. Levels should take about
// `bits` bits for each macroblock.
void generate_picture(Workshop& w, StreamBuilder& builder, MacroblockGenerator& macroblocks, Slice common,
                      int bits);

}  // namespace bitexact::h264
