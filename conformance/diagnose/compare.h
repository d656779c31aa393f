// Where a decoder's output departs from our own decoding.
#pragma once

#include "conformance/diagnose/diagnosis.h"
#include "conformance/diagnose/layout.h"
#include "conformance/suite/facts.h"

namespace bitexact {

struct Comparison {
  bool is_exact() const { return detail.empty(); }

  StreamFacts reference;  // the rest counts only if its MD5 is the expected one
  std::string detail{};   // where to look
  Diagnosis diagnosis{};
};

// Decodes `stream`, an elementary stream, a few times at most. `output` is a regular file that should have
// `layout`; any other layout is a mismatch, however right the samples are.
Comparison compare_output(const Path& stream, const Path& output, const OutputLayout& layout);

}  // namespace bitexact
