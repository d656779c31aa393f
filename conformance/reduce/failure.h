// A decoder's failure on a stream in memory, and the smallest stream that shows it.
#pragma once

#include "conformance/reduce/reduce.h"
#include "conformance/run/check.h"

namespace bitexact {

struct DecoderUnderTest {
  // `features` are those that a suite would list.
  Outcome check(const ValidStream& stream, const std::vector<std::string>& features = {}) const;

  Decoder decoder;
  double timeout_seconds = 0;
};

// What two failures must share, beside their verdict, to be of one kind.
std::string symptom_of(const Outcome& outcome);

// For a shell. `decoder_options` are quoted already.
std::string repeat_command(const Path& stream, const std::string& decoder_options);

struct ReducedFailure : Reduction {
  Outcome outcome;
};

// `outcome` is the failure on `stream`. `progress` may be empty, and otherwise hears of each smaller stream.
ReducedFailure reduce_failure(const DecoderUnderTest& subject, ValidStream stream, Outcome outcome,
                              int most_tries, const std::function<void(const ValidStream&)>& progress = {});

}  // namespace bitexact
