// How a decoder's process ended, apart from what it wrote.
#pragma once

#include <string>
#include <string_view>

#include "conformance/run/result.h"
#include "conformance/system/process.h"

namespace bitexact {

// Whether this line begins or sums up a report of ASan, HWASan, LSan, MSan, TSan or UBSan.
bool is_sanitizer_report(std::string_view line);

Outcome timed_out(double seconds);

// A pass if it exited with 0. `sanitizer_report` is the first line of one, if the process printed any.
Outcome judge_ending(const ProcessResult& process, const std::string& sanitizer_report,
                     double timeout_seconds);

}  // namespace bitexact
