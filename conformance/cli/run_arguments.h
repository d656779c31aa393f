// The options of every command that runs decoders.
#pragma once

#include "conformance/cli/command.h"
#include "conformance/run/run.h"

namespace bitexact::cli {

inline void declare_jobs(Arguments& arguments, int& jobs) {
  arguments.number("-j,--jobs", "N", Occurs::optional, jobs, 1, 1024,
                   "How many streams to work on at once (default: one for each processor)");
}

inline void declare_run_options(Arguments& arguments, RunOptions& options) {
  declare_jobs(arguments, options.jobs);
  arguments.number("--timeout", "SECONDS", Occurs::optional, options.timeout_seconds, 0.001, 1e6,
                   "The time that a decoder gets for one vector (default: 60)");
}

}  // namespace bitexact::cli
