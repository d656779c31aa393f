// Seeded random valid streams. Equal requests give equal bytes on every compiler.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "codec/stream.h"
#include "conformance/generate/pins.h"

namespace bitexact {

struct GenerateRequest {
  Codec codec = Codec::hevc;
  uint64_t seed = 0;
  std::string profile{};  // one of generator_profiles(); if empty, the seed picks one
  Variants variants{};
  // Of each picture after cropping. It is coded no larger than the upper bounds, rounded up to whole blocks.
  // Without bounds, pictures are small, but at least 144x144.
  std::optional<Range> width{};
  std::optional<Range> height{};
  std::optional<Range> pictures{};  // that are coded; a pair of fields is one
  Pins pins{};
  std::string directed{};  // the name of one of directed_streams(), or empty for a random mix
  int edition = 1;
};

struct GeneratedStream {
  std::string bytes;                  // a byte stream, with an MD5 of every plane inside it
  std::string purpose;                // one sentence
  std::vector<std::string> features;  // the tools that it uses, such as "tiles" or "cavlc"; sorted
  std::vector<std::string> tags{};    // of those in tags.h
};

std::vector<std::string> generator_profiles(Codec codec);
// Throws a usage error for a name that is unknown, or for wishes that plainly exclude each other.
void check_request(const GenerateRequest& request);

// A request that no stream meets is a usage error.
GeneratedStream generate(const GenerateRequest& request);

}  // namespace bitexact
