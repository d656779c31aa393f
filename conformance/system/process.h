// Runs another program, in a process group of its own that does not outlive the call.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/system/files.h"

namespace bitexact {

struct ProcessCall {
  Path program;
  std::vector<std::string> arguments;
  Path folder;  // where it runs; if empty, where we do
  double timeout_seconds = 60;
  Path input = "/dev/null";  // its standard input
  // Gets every line of its text. A very long one comes in parts that overlap.
  std::function<void(std::string_view)> on_line{};
  // If set, it gets the standard output, which then is not text; or, if `data_pipe` is set, what the program
  // writes to the named pipe that is made there.
  std::function<void(std::span<const uint8_t>)> on_data{};
  Path data_pipe{};
  // Is asked many times a second. True ends the program.
  std::function<bool()> has_overrun{};
};

struct ProcessResult {
  enum class Ending { exit, signal, timeout, overrun };

  // The last line of `output` that is not blank, cut short if it is long.
  std::string last_line() const;

  Ending ending = Ending::exit;
  int code = 0;        // the exit code, or the signal's number
  std::string output;  // the end of its text: what it wrote to standard output and standard error
};

// Looks a name without a slash up on the PATH. Absolute, or empty if there is no such program.
Path find_program(const std::string& name);

// The folders in which it looks.
std::vector<std::string> program_folders();

// For the start of main: some systems tell a program no more of its file than argv[0].
void note_own_name(const char* name);
// Our program's file, with links followed. Empty if that is not known.
Path own_program();

// A program that cannot be started is a usage error.
ProcessResult run_process(const ProcessCall& call);

}  // namespace bitexact
