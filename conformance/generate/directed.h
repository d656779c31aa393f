// Streams that are built for one purpose, which chance would meet late or never.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "conformance/generate/generate.h"

namespace bitexact {

struct Directed {
  std::string name;     // such as "mmco-4-releases-long-term"
  std::string profile;  // unless the request names another
  std::string purpose;  // one sentence
  // Gets a request with a profile. Each seed gives another stream that serves the purpose.
  std::function<GeneratedStream(const GenerateRequest&)> make;
};

const std::vector<Directed>& directed_streams(Codec codec);

}  // namespace bitexact
