// Random valid H.264 streams.
#pragma once

#include "conformance/generate/directed.h"

namespace bitexact::h264 {

std::vector<std::string> generator_profiles();

GeneratedStream generate(const GenerateRequest& request);

std::vector<Directed> directed_streams();

}  // namespace bitexact::h264
