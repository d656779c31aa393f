// How a decoder's process ended, apart from what it wrote.
#pragma once

#include <string>
#include <string_view>

#include "conformance/run/description.h"
#include "conformance/run/result.h"
#include "conformance/system/process.h"

namespace bitexact {

// Whether this line begins or sums up a report of ASan, HWASan, LSan, MSan, TSan or UBSan.
bool is_sanitizer_report(std::string_view line);

// Such as "a Rust panic", if a language's runtime prints this line when it gives a program up. Otherwise
// null.
const char* abort_in(std::string_view line);

Outcome timed_out(double seconds);

// A remote shell exits so when it has no connection, and so does a program that returns -1.
inline constexpr const char* kUnreachable = "exit code 255";

// What a process has printed that bears on its end. The first three are each the first line of their kind.
struct EndingSigns {
  std::string sanitizer_report;
  std::string abort;
  std::string declared_abort;  // by the decoder's description
  std::vector<std::string> log;
};

// A pass if it exited with 0.
Outcome judge_ending(const ProcessResult& process, const EndingSigns& signs, const Support& support,
                     double timeout_seconds);

}  // namespace bitexact
