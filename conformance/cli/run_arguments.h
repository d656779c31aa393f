// The options of every command that runs decoders.
#pragma once

#include "conformance/cli/command.h"
#include "conformance/run/run.h"

namespace bitexact::cli {

inline void declare_run_options(Arguments& arguments, RunOptions& options) {
  arguments.number("-j,--jobs", "N", Occurs::optional, options.jobs, 1, 1024,
                   "How many vectors to work on at once (default: one for each processor)");
  arguments.number("--timeout", "SECONDS", Occurs::optional, options.timeout_seconds, 0.001, 1e6,
                   "The time that a decoder gets for one vector (default: 60)");
}

}  // namespace bitexact::cli
