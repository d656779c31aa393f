// The descriptions that are known by name: those in the user's folders, and those built into the program.
#pragma once

#include "conformance/run/description.h"
#include "conformance/suite/vector.h"

namespace bitexact {

// Sorted. No file is read for this.
Words described_names();

// `name` is one of those, or the path of a TOML file. The alternatives stand in the order in which to try
// them.
std::vector<DecoderDescription> descriptions_of(const std::string& name);

// A misspelt name rules nothing out. The features that count are those of `vectors` and of the shipped ones.
void warn_of_unknown_features(const DecoderDescription& description, std::span<const Vector> vectors = {});

}  // namespace bitexact
