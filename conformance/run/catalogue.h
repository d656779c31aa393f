// The descriptions that are known by name: those in the user's folders, and those built into the program.
#pragma once

#include "conformance/run/description.h"

namespace bitexact {

// Sorted. No file is read for this.
Words described_names();

// `name` is one of those, or the path of a TOML file. The alternatives stand in the order in which to try
// them.
std::vector<DecoderDescription> descriptions_of(const std::string& name);

}  // namespace bitexact
