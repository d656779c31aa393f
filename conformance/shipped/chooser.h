// Generates many streams of a standard, and keeps a small set that reaches every point and catches every
// typo.
#pragma once

#include <vector>

#include "conformance/suite/generated.h"

namespace bitexact {

// Says on standard error how it gets on.
std::vector<GeneratedVector> choose_vectors(Codec codec);

}  // namespace bitexact
