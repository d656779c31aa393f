// The options of every command that runs decoders.
#pragma once

#include "conformance/cli/command.h"
#include "conformance/run/run.h"
#include "conformance/run/shard.h"

namespace bitexact::cli {

void declare_jobs(Arguments& arguments, int& jobs);
void declare_timeout(Arguments& arguments, double& seconds);

void declare_retries(Arguments& arguments, int& retries);
// --jobs and --timeout
void declare_run_options(Arguments& arguments, RunOptions& options);

void declare_shard(Arguments& arguments, Shard& shard, const char* help);
void declare_wrapper(Arguments& arguments, Words& wrapper);

// --decoder, --command and the options that say how to reach them.
class DecoderArguments {
 public:
  // A command whose --variant means something else leaves ours out.
  explicit DecoderArguments(bool with_variants = true) : with_variants_(with_variants) {}

  void declare(Arguments& arguments);
  // Apart from the others, since it changes no verdict.
  void declare_reset(Arguments& arguments);
  // Empty if the user named none.
  std::vector<Decoder> decoders() const;

 private:
  bool with_variants_;
  std::vector<std::string> names_;
  std::string command_;
  std::optional<OutputKind> command_output_;
  Words wrapper_;
  Words reset_;
  Variants variants_;
};

}  // namespace bitexact::cli
