// What all parts of the H.264 generator work with.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "codec/h264/syntax/profiles.h"
#include "conformance/generate/labels.h"
#include "conformance/generate/steering.h"

namespace bitexact::h264 {

struct Workshop : Steering, Labels {
  // The request must name a profile.
  explicit Workshop(const GenerateRequest& wishes);

  // True `percent` times in 100, if the profile has the tool.
  bool may_use(tool::Tool tool, int percent) { return profile.has(tool) && random.chance(percent); }
  // Whether this stream has a tool at all, which is drawn once. With every tool in every stream, a decoder
  // that lacks one would fail them all, and say nothing of the rest.
  bool has(std::string_view tool, int percent);
  // A.2.8 lets a decoder of the Intra profiles leave the filter out, so most of their streams do.
  bool deblocks() { return profile.has(tool::kInter) || has("optional-deblocking", 40); }

  const Profile& profile;
  bool plain = false;  // the stream has no tool but those that `tools` lists or the pins need
  std::map<std::string, bool, std::less<>> tools;
};

}  // namespace bitexact::h264
