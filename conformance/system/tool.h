#pragma once

#include <exception>
#include <iostream>

namespace bitexact {

// The main function of a small program. Returns its exit code.
template <class Work>
int tool_main(bool called_rightly, const char* usage, Work work) {
  try {
    if (called_rightly) return work(), 0;
    std::cerr << "usage: " << usage << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
  }
  return 2;
}

}  // namespace bitexact
