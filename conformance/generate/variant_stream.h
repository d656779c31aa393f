// Random valid streams in a syntax variant.
#pragma once

#include "conformance/generate/generate.h"

namespace bitexact {

// Throws a usage error if the request's standard or profile cannot have its variants.
void check_variants(const GenerateRequest& request);

// Recodes the seed's standard stream. If that would not show the variants, the seed draws another.
GeneratedStream generate_variant_stream(const GenerateRequest& request);

}  // namespace bitexact
