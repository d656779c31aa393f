// Runs another program, in a process group of its own that does not outlive the call.
#pragma once

#include <string>
#include <vector>

#include "conformance/system/files.h"

namespace bitexact {

struct ProcessCall {
  Path program;
  std::vector<std::string> arguments;
  Path folder;  // where it runs; if empty, where we do
  double timeout_seconds = 60;
};

struct ProcessResult {
  enum class Ending { exit, signal, timeout };

  // The last line of `output` that is not blank, cut short if it is long.
  std::string last_line() const;

  Ending ending = Ending::exit;
  int code = 0;        // the exit code, or the signal's number
  std::string output;  // the end of what it wrote to standard output and standard error
};

// Looks a name without a slash up on the PATH. Absolute, or empty if there is no such program.
Path find_program(const std::string& name);

// Its standard input is empty. A program that cannot be started is a usage error.
ProcessResult run_process(const ProcessCall& call);

}  // namespace bitexact
