#pragma once

#include "conformance/generate/generate.h"

namespace bitexact::fuzz {

// A few pictures of a few blocks, such as a fuzzer gets through quickly.
inline std::string tiny_stream(Codec codec, uint64_t seed) {
  constexpr Range kSide{8, 32};
  return generate({.codec = codec, .seed = seed, .width = kSide, .height = kSide, .pictures = Range{1, 6}})
      .bytes;
}

}  // namespace bitexact::fuzz
