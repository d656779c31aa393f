// Which profiles' streams the decoder of a profile must decode.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "codec/bits/codec.h"

namespace bitexact {

// A bit for each of tool_names().
using ToolSet = uint32_t;

struct ProfileTools {
  bool has(ToolSet wanted) const { return (wanted & ~tools) == 0; }

  std::string name;
  ToolSet tools = 0;
  bool common = false;  // most decoders have one of these, so the shipped suite is complete for each
};

const std::vector<std::string>& tool_names(Codec codec);

// A profile comes after all those that it holds.
const std::vector<ProfileTools>& profile_tools(Codec codec);
// Null if the standard has none of this name.
const ProfileTools* find_profile(Codec codec, std::string_view name);
// A usage error unless `codec`, or without one either standard, has such a profile.
void check_profile_name(std::optional<Codec> codec, const std::string& name);

// What a decoder needs for a stream of these profiles, which are joined by commas. No profile has all that an
// unknown one needs.
ToolSet tools_of(Codec codec, const std::string& profiles);

}  // namespace bitexact
