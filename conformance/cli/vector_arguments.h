// The options that say which streams a command works on.
#pragma once

#include "conformance/cli/command.h"
#include "conformance/suite/selection.h"

namespace bitexact::cli {

struct PathArguments {
  // PATH and --resources
  void declare(Arguments& arguments,
               const char* help = "Suites, folders or streams (default: the shipped vectors)");
  // Without a path, the shipped vectors.
  FoundVectors search(Clips clips = Clips::excluded) const;

  std::vector<Path> paths;
  std::string fluster_resources;
  Limits limits;  // for each vector; the command declares them
};

// --codec, --profile, --only, --edition, --with and --without
void declare_selection(Arguments& arguments, Selection& selection);

}  // namespace bitexact::cli
