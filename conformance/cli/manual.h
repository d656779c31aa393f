// The man page and the shell completion, made from what the commands declare.
#pragma once

#include <span>

#include "conformance/cli/command.h"

namespace bitexact::cli {

inline constexpr const char* kPurpose = "Conformance and fuzz-testing suite for H.264 and HEVC decoders";
inline constexpr const char* kExitCodes =
    "0 all held, 1 a check failed or a stream is invalid, 2 a wrong call or set-up,\n"
    "3 the stream needs something that bitexact does not support.";

struct Entry {
  const char* name;
  std::unique_ptr<Command> (*make)();
  const char* summary;
};

std::span<const Entry> commands();
// "bitexact 1.2.3"
const char* name_and_version();

}  // namespace bitexact::cli
