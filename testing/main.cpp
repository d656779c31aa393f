// The main function of every test program. CTest learns of a skip from the exit code alone.
#if BITEXACT_CATCH2_VERSION == 2
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
#else
#include <catch2/catch_session.hpp>
#endif

#include <iostream>

#include "testing/skip.h"

namespace {
bool skipped = false;
}

void bitexact::testing::report_skip(std::string_view reason) {
  std::cout << "skipped: " << reason << '\n';
  skipped = true;
}

int main(int argc, char** argv) {
  // Catch2's own code is a count of failures, which could be the code for a skip.
  if (Catch::Session().run(argc, argv) != 0) return 1;
  return skipped ? BITEXACT_SKIP_CODE : 0;
}
