// Cuts a picture into slices, and makes them.
#pragma once

#include "conformance/generate/h264/composer.h"

namespace bitexact::h264 {

// `common` holds what all slices share, and the composer has begun its picture. Levels should take about
// `bits` bits for each macroblock.
void generate_picture(Workshop& w, Composer& composer, Slice common, int bits, bool first_in_stream);

}  // namespace bitexact::h264
