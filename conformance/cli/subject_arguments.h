// The options of the commands that try one decoder on streams of their own making.
#pragma once

#include "conformance/cli/run_arguments.h"
#include "conformance/reduce/failure.h"

namespace bitexact::cli {

class SubjectArguments {
 public:
  explicit SubjectArguments(bool with_variants) : decoders_(with_variants) {}

  void declare(Arguments& arguments);
  // A usage error unless the user named one decoder.
  DecoderUnderTest subject() const;
  // The options that name the decoder again, quoted for a shell.
  const std::string& words() const { return words_; }
  int tries() const { return tries_; }

 private:
  DecoderArguments decoders_;
  CheckOptions options_;
  int tries_ = kDefaultTries;
  std::string words_;
};

}  // namespace bitexact::cli
