// A request's wishes as words: on the command line, in a suite's recipes and in a campaign's folder.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "conformance/generate/generate.h"

namespace bitexact {

struct GeneratorOption {
  const char* name;
  const char* placeholder;
  bool repeats;
  const char* help;
  void (*set)(GenerateRequest& request, const std::string& word);  // may throw a usage error
};

std::span<const GeneratorOption> generator_options();

// Each option and its word, such as " --pictures 3..5 --forbid pcm_flag=1"; empty if there are no bounds and
// no pins.
std::string spelled_wishes(const GenerateRequest& request);

}  // namespace bitexact
