#pragma once

#include <array>

#include "conformance/suite/vector.h"

namespace bitexact::testing {

// A standard's shipped vectors. The long random mixes without a tag come first, and of those Main's.
inline std::vector<Vector> typical_first(const char* codec) {
  std::array<std::vector<Vector>, 3> ranks;
  for (const Vector& vector : find_vectors({shipped_vectors() / codec})) {
    const SuiteEntry& entry = vector.entry.value();
    const bool typical = entry.tags.empty() && entry.facts.pictures >= 6 &&
                         entry.command.find("--directed") == std::string::npos;
    ranks[!typical ? 2 : entry.facts.profile == "main" ? 0 : 1].push_back(vector);
  }
  for (const size_t rank : {1, 2}) ranks[0].insert(ranks[0].end(), ranks[rank].begin(), ranks[rank].end());
  return ranks[0];
}

}  // namespace bitexact::testing
