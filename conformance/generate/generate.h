// Seeded random valid streams. Equal requests give equal bytes on every compiler.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "codec/stream.h"

namespace bitexact {

struct GenerateRequest {
  Codec codec = Codec::hevc;
  uint64_t seed = 0;
  std::string profile;  // one of generator_profiles(); if empty, the seed picks one
  Variants variants{};
  bool tiny = false;  // a few pictures of a few blocks, such as a fuzzer gets through quickly
};

struct GeneratedStream {
  std::string bytes;                  // a byte stream, with an MD5 of every plane inside it
  std::string purpose;                // one sentence
  std::vector<std::string> features;  // the tools that it uses, such as "tiles" or "cavlc"; sorted
};

std::vector<std::string> generator_profiles(Codec codec);
// Throws a usage error unless the request names one of those, or none.
void check_profile(const GenerateRequest& request);

// An unknown profile is a usage error.
GeneratedStream generate(const GenerateRequest& request);

}  // namespace bitexact
