// The options that shape generated streams, which `generate` and `campaign` share.
#pragma once

#include "conformance/cli/command.h"
#include "conformance/generate/generate.h"

namespace bitexact::cli {

void declare_generator_options(Arguments& arguments, GenerateRequest& request);

}  // namespace bitexact::cli
