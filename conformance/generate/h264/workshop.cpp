#include "conformance/generate/h264/workshop.h"

#include <algorithm>

#include "conformance/generate/h264/gates.h"

namespace bitexact::h264 {
namespace {

const Profile& profile_named(const std::string& name) {
  return *std::ranges::find_if(profiles(), [&](const Profile& profile) { return profile.name == name; });
}

}  // namespace

Workshop::Workshop(const GenerateRequest& wishes)
    : Steering(wishes, gates(), Conflict::throws_unmet), profile(profile_named(wishes.profile)) {}

bool Workshop::has(std::string_view tool, int percent) {
  if (!pins.allows(tool, 0)) return true;
  const auto known = tools.find(tool);
  if (known != tools.end()) return known->second;
  return tools[std::string(tool)] = !plain && random.chance(percent);
}

}  // namespace bitexact::h264
