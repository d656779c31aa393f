// What all parts of the H.264 generator work with.
#pragma once

#include <map>
#include <set>
#include <string>

#include "codec/h264/syntax/profiles.h"
#include "conformance/generate/random.h"

namespace bitexact::h264 {

struct Workshop {
  Workshop(uint64_t seed, const Profile& of) : random(seed), profile(of) { diagnostics.strict = true; }

  // True `percent` times in 100, if the profile has the tool.
  bool may_use(tool::Tool tool, int percent) { return profile.has(tool) && random.chance(percent); }
  // Whether this stream has a tool at all, which is drawn once. With every tool in every stream, a decoder
  // that lacks one would fail them all, and say nothing of the rest.
  bool has(const char* tool, int percent) {
    const auto [entry, is_new] = tools.try_emplace(tool);
    if (is_new) entry->second = random.chance(percent);
    return entry->second;
  }
  void note(const char* feature, bool used = true) {
    if (used) features.insert(feature);
  }

  Random random;
  const Profile& profile;
  bool tiny = false;
  Diagnostics diagnostics;
  std::map<std::string, bool> tools;
  std::set<std::string> features;
};

}  // namespace bitexact::h264
