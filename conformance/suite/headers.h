// What a stream's headers tell without decoding it.
#pragma once

#include "conformance/suite/facts.h"

namespace bitexact {

// The formats and profiles are those of every sequence parameter set that can be read, used or not. The
// number of pictures is an upper bound, and there is no MD5.
StreamFacts facts_of_headers(const Path& path);

// All that the stream's variant messages name. It neither decodes nor judges the stream.
Variants variants_of_file(const Path& path);

}  // namespace bitexact
