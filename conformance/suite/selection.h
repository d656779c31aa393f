// Which of the vectors that are found a command works on.
#pragma once

#include "conformance/generate/tags.h"
#include "conformance/suite/vector.h"

namespace bitexact {

struct Selection {
  // A glob matches a whole name, or its part after the last slash.
  bool takes_name(const std::string& name) const;
  bool narrows() const { return codec || !profile.empty() || !globs.empty(); }
  // Says on standard error how many a tag leaves out. It is a usage error to take none, and to have
  // a glob that matches nothing.
  std::vector<Vector> select(const std::vector<Vector>& found) const;

  std::optional<Codec> codec{};
  std::string profile{};             // if there is one, only what a decoder of it must decode
  std::vector<std::string> globs{};  // if there are any, one must match
  // A right decoder may fail on these, as far as anybody has shown.
  std::vector<std::string> left_out_tags{tag::kOpenOutput, tag::kUnconfirmed, tag::kWithdrawn};
  std::optional<int> edition{};  // if there is one, no later vectors
};

}  // namespace bitexact
