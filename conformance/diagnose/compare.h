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
  // These two rest on no guess, so a baseline can keep them.
  int64_t extra_bytes = 0;          // below 0 if the output is short
  int64_t first_wrong_picture = 0;  // in output order
};

// Decodes `stream` a few times at most. `output` is a regular file that should have
// `layout`; any other layout is a mismatch, however right the samples are.
Comparison compare_output(const StoredStream& stream, const Path& output, const OutputLayout& layout);

}  // namespace bitexact
