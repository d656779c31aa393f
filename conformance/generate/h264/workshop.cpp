#include "conformance/generate/h264/workshop.h"

#include <algorithm>

#include "conformance/generate/h264/gates.h"

namespace bitexact::h264 {
namespace {

const Profile& profile_named(const std::string& name) {
  return *std::ranges::find_if(profiles(), [&](const Profile& profile) { return profile.name == name; });
}

}  // namespace

Workshop::Workshop(const GenerateRequest& of)
    : request(of), random(of.seed), profile(profile_named(of.profile)), pins(with_gates(of.pins)) {
  diagnostics.strict = true;
  for (const char* tool : tools_for(pins)) tools[tool] = true;
}

bool Workshop::has(std::string_view tool, int percent) {
  const auto known = tools.find(tool);
  if (known != tools.end()) return known->second;
  return tools[std::string(tool)] = !plain && random.chance(percent);
}

}  // namespace bitexact::h264
