// What the programs that stand in for a decoder share.
#pragma once

#include <sys/resource.h>

#include <cstdio>
#include <cstdlib>
#include <exception>

namespace bitexact::testing {

// Leaves no core file.
[[noreturn]] inline void crash() {
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  std::abort();
}

// `run` takes the arguments and gives the exit code. If it throws, that is 1.
template <class Run>
int stand_in_main(int argc, char** argv, Run run) {
  try {
    return run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}

}  // namespace bitexact::testing
