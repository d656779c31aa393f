// What the harnesses share. Each is a plain libFuzzer harness, in a file of its own.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <span>
#include <string>

#include "codec/in_memory.h"

extern "C" {
// -1 keeps an input out of the corpus.
int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t max_size);
}

namespace bitexact::fuzz {

// The text is the cause under which ci/fuzz groups the finding, so it must not vary with the input.
inline void require(bool holds, const char* oracle, const std::string& detail = {}) {
  if (holds) return;
  std::fprintf(stderr, "BROKEN ORACLE: %s\n%s\n", oracle, detail.c_str());
  std::abort();
}

// The message of the Error that `step` throws, or nothing. Any other exception is a finding.
template <class Step>
std::optional<Error> error_of(Step step) {
  try {
    step();
    return {};
  } catch (const Error& error) {
    require(*error.what() != '\0', "an error has a message");
    return error;
  }
}

template <class Step>
void require_success(const char* oracle, Step step) {
  const std::optional<Error> error = error_of(step);
  require(!error, oracle, error ? error->what() : "");
}

// So low that no input within them is slow, which makes every time-out a finding.
inline Limits tight_limits() {
  return {.luma_samples = 1 << 16,
          .memory_bytes = 3 << 20,
          .samples_per_byte = 64,
          .nal_unit_bytes = 1 << 15,
          .header_bytes = 1 << 11};
}

// Takes settings from the front of an input. Past its end they are 0.
class Settings {
 public:
  Settings(const uint8_t* data, size_t size) : rest_(data, size) {}

  int below(int count) {
    if (rest_.empty()) return 0;
    const int byte = rest_.front();
    rest_ = rest_.subspan(1);
    return byte % count;
  }
  bool flag() { return below(2) == 1; }
  std::span<const uint8_t> rest() const { return rest_; }

 private:
  std::span<const uint8_t> rest_;
};

}  // namespace bitexact::fuzz
