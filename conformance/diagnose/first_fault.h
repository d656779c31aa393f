// The first wrong picture in decoding order, and the block in it where the fault begins.
#pragma once

#include "conformance/diagnose/alignment.h"
#include "conformance/diagnose/diagnosis.h"

namespace bitexact {

// Decodes `stream` as far as that picture, and only if some frame is not exact. What it finds goes into
// `diagnosis`, and as clauses into `words`.
void describe_first_fault(const StoredStream& stream, const OutputView& output, const Alignment& alignment,
                          std::vector<std::string>& words, Diagnosis& diagnosis);

}  // namespace bitexact
