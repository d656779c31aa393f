#pragma once

#include "conformance/generate/generate.h"

namespace bitexact::hevc {

std::vector<std::string> generator_profiles();

// `request.profile` is empty or one of generator_profiles().
GeneratedStream generate(const GenerateRequest& request);

}  // namespace bitexact::hevc
