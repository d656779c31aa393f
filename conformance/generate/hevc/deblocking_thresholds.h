#pragma once

#include "conformance/generate/generate.h"

namespace bitexact::hevc {

// A stream whose pictures change if any one entry of the tables of beta, tC or chroma QP is wrong by one.
GeneratedStream deblocking_thresholds(const GenerateRequest& request);

}  // namespace bitexact::hevc
