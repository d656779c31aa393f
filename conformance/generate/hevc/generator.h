#pragma once

#include "conformance/generate/directed.h"

namespace bitexact::hevc {

std::vector<std::string> generator_profiles();

// `request.profile` is empty or one of generator_profiles().
GeneratedStream generate(const GenerateRequest& request);

std::vector<Directed> directed_streams();

}  // namespace bitexact::hevc
