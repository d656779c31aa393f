// Random valid H.264 streams.
#pragma once

#include "conformance/generate/generate.h"

namespace bitexact::h264 {

std::vector<std::string> generator_profiles();

GeneratedStream generate(const GenerateRequest& request);

}  // namespace bitexact::h264
