// The counterpart of scaling and transformation (8.6.2), which the standard leaves to encoders.
#pragma once

#include "codec/hevc/decode/residual.h"

namespace bitexact::hevc {

// From a residual to the exact levels (see quantiser.h) that would give it, both row after row.
void exact_levels(const CodedBlock& block, int bitDepth, const int16_t* residual, int32_t* exact);

}  // namespace bitexact::hevc
