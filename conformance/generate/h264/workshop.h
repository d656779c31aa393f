// What all parts of the H.264 generator work with.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>

#include "codec/h264/syntax/profiles.h"
#include "conformance/generate/choices.h"
#include "conformance/generate/generate.h"

namespace bitexact::h264 {

struct Workshop {
  // The request must name a profile.
  explicit Workshop(const GenerateRequest& of);

  // True `percent` times in 100, if the profile has the tool.
  bool may_use(tool::Tool tool, int percent) { return profile.has(tool) && random.chance(percent); }
  // Whether this stream has a tool at all, which is drawn once. With every tool in every stream, a decoder
  // that lacks one would fail them all, and say nothing of the rest.
  bool has(std::string_view tool, int percent);
  // A.2.8 lets a decoder of the Intra profiles leave the filter out, so most of their streams do.
  bool deblocks() { return profile.has(tool::kInter) || has("optional-deblocking", 40); }
  void note(std::string_view feature, bool used = true) {
    if (used && !features.contains(feature)) features.emplace(feature);
  }

  // A planned value, or another one if the pins rule it out.
  int steer(std::string_view name, const Range& legal, int drawn) {
    return pins.steer(random, name, legal, drawn);
  }
  bool steer(std::string_view name, bool drawn) { return steer(name, kFlag, drawn ? 1 : 0) != 0; }
  // Both ends come often.
  template <class T = int>
  T any(const char* name, const Range& legal) {
    return static_cast<T>(Choices(random, pins).choose(name, legal, 0));
  }
  int between(std::string_view name, int low, int high) {
    return steer(name, {low, high}, random.between(low, high));
  }

  GenerateRequest request;
  Random random;
  const Profile& profile;
  Pins pins;           // the request's, and those that follow from them
  bool plain = false;  // the stream has no tool but those that `tools` lists
  Diagnostics diagnostics;
  std::map<std::string, bool, std::less<>> tools;
  std::set<std::string, std::less<>> features;
  std::set<std::string> tags;
};

}  // namespace bitexact::h264
