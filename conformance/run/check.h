// One decoder on one vector.
#pragma once

#include "conformance/run/decoder.h"
#include "conformance/run/result.h"
#include "conformance/suite/vector.h"

namespace bitexact {

// Both throw an Error for what is not the decoder's fault.

// A stream that is in no suite passes if it is valid, its picture hashes included.
Outcome check_own_decoder(const Vector& vector, double timeout_seconds);

// The pass of a damaged vector has the symptom of the decoder's refusal, and proves nothing without a
// Supervisor.
Outcome check_program(const Decoder& decoder, const Vector& vector, const StreamFacts& expected,
                      double timeout_seconds);

}  // namespace bitexact
