// A decoder's failure on a stream in memory, and the smallest stream that shows it.
#pragma once

#include "conformance/reduce/reduce.h"
#include "conformance/run/supervisor.h"

namespace bitexact {

class DecoderUnderTest {
 public:
  DecoderUnderTest(Decoder decoder, CheckOptions options)
      : supervisor_(std::make_unique<Supervisor>(std::move(decoder), options)) {}

  const Decoder& decoder() const { return supervisor_->decoder(); }
  // `name` is for messages. `features` are those that a suite would list.
  Outcome check(const ValidStream& stream, const std::string& name,
                const std::vector<std::string>& features = {}) const;
  Outcome check_candidate(const ValidStream& stream) const;
  // It has passed in an earlier call, so it can serve as a control.
  void note_pass(const ValidStream& stream) const;

 private:
  std::unique_ptr<Supervisor> supervisor_;
};

// What two failures must share, beside their verdict, to be of one kind. It is finer than their symptom, and
// may change with our wording.
std::string kind_of_failure(const Outcome& outcome);

// For a shell. `decoder_options` are quoted already.
std::string repeat_command(const Path& stream, const std::string& decoder_options);

struct ReducedFailure : Reduction {
  Outcome outcome;
};

// `outcome` is the failure on `stream`, which runs once more, and stays as it is if the failure is unsteady.
// `progress` may be empty, and otherwise hears of each smaller stream.
ReducedFailure reduce_failure(const DecoderUnderTest& subject, ValidStream stream, Outcome outcome,
                              int most_tries, const std::function<void(const ValidStream&)>& progress = {});

}  // namespace bitexact
