// For callers that hold whole streams in memory and go through the syntaxes: generators, harnesses and tests.
#pragma once

#include <sstream>
#include <string>

#include "codec/stream.h"

namespace bitexact {

inline std::string recoded(const std::string& stream, Variants target = {},
                           const StreamOptions& options = {}) {
  std::istringstream input(stream);
  std::ostringstream output;
  recode(input, options, output, target);
  return std::move(output).str();
}

// The standard syntax first, and then each variant and each legal mix.
inline std::vector<Variants> every_syntax(Codec codec) {
  std::vector<Variants> all = Variants::all_for(codec);
  all.insert(all.begin(), Variants{});
  return all;
}

}  // namespace bitexact
