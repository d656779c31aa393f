// Random valid H.264 streams.
#pragma once

#include "conformance/generate/directed.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

std::vector<std::string> generator_profiles();

GeneratedStream generate(const GenerateRequest& request);

// With the tools and pins that the workshop has been given, and any others.
GeneratedStream random_stream(Workshop& w);

std::vector<Directed> directed_streams();

}  // namespace bitexact::h264
