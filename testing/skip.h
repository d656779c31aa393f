// A test that lacks a program or a file says so, and goes on or returns. It counts as skipped unless it
// fails.
#pragma once

#include <string_view>

namespace bitexact::testing {

void report_skip(std::string_view reason);

}  // namespace bitexact::testing
