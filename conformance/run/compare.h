// Where a decoder's output departs from our own decoding.
#pragma once

#include "conformance/diagnose/layout.h"
#include "conformance/run/result.h"
#include "conformance/suite/facts.h"

namespace bitexact {

struct Comparison {
  StreamFacts reference;  // the outcome counts only if its MD5 is the expected one
  Outcome outcome;        // a pass, or a mismatch with its diagnosis
};

// Decodes `stream`, an elementary stream, a few times at most. `output` is a regular file that should have
// `layout`; any other layout is a mismatch, however right the samples are.
Comparison compare_output(const Path& stream, const Path& output, const OutputLayout& layout);

}  // namespace bitexact
