// The generator's streams as members of a suite.
#pragma once

#include "conformance/generate/generate.h"
#include "conformance/suite/suite.h"

namespace bitexact {

struct GeneratedVector {
  std::string bytes;
  SuiteEntry entry;
};

// The entry's facts come from decoding the stream strictly, not from what the generator meant to make.
GeneratedVector generate_vector(const GenerateRequest& request);

// Writes `count` streams, from `first`'s seed on, and returns their entries; the folder's suite.json is left
// to add_to_suite. It is a usage error if a stream's name stands for something else in the folder or its
// suite.
std::vector<SuiteEntry> generate_streams(const GenerateRequest& first, size_t count, const Path& folder,
                                         int jobs);

}  // namespace bitexact
