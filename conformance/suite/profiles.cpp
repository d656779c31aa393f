#include "conformance/suite/profiles.h"

#include <bit>
#include <map>

#include "codec/h264/syntax/profiles.h"
#include "codec/hevc/syntax/profiles.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

template <class Profile>
struct NamedTool {
  const char* name;
  bool (*is_in)(const Profile&);
};

using namespace h264::tool;
using H264 = const h264::Profile&;
constexpr NamedTool<h264::Profile> kOfH264[] = {
    {"inter", [](H264 p) { return p.has(kInter); }},
    {"b-slices", [](H264 p) { return p.has(kBSlices); }},
    {"weights", [](H264 p) { return p.has(kWeights) && p.has(kInter); }},
    {"beyond-baseline", [](H264 p) { return p.has(kWeights); }},
    {"beyond-constrained-baseline", [](H264 p) { return p.has(kWeights) || p.has(kSliceGroups); }},
    {"cabac", [](H264 p) { return p.has(kCabac); }},
    {"interlace", [](H264 p) { return p.has(kInterlace); }},
    {"slice-groups", [](H264 p) { return p.has(kSliceGroups); }},
    {"high", [](H264 p) { return p.has(kHighTools); }},
    {"deep", [](H264 p) { return p.bit_depth > 8; }},
    {"422", [](H264 p) { return p.chroma_format_idc >= 2; }},
    {"444", [](H264 p) { return p.chroma_format_idc == 3; }}};

using Hevc = const hevc::Profile&;
constexpr NamedTool<hevc::Profile> kOfHevc[] = {
    {"pictures", [](Hevc p) { return p.pictures != hevc::Profile::kOnePicture; }},
    {"inter", [](Hevc p) { return p.pictures == hevc::Profile::kAny; }},
    {"chroma", [](Hevc p) { return p.max_chroma_format_idc >= 1; }},
    {"422", [](Hevc p) { return p.max_chroma_format_idc >= 2; }},
    {"444", [](Hevc p) { return p.max_chroma_format_idc == 3; }},
    {"deep", [](Hevc p) { return p.max_bit_depth > 8; }},
    {"12-bits", [](Hevc p) { return p.max_bit_depth >= 12; }},
    {"16-bits", [](Hevc p) { return p.max_bit_depth == 16; }},
    {"rext", [](Hevc p) { return p.idc >= 4; }},
    {"range-tools", [](Hevc p) { return p.allows_range_tools(); }},
    {"aligned", [](Hevc p) { return p.high_throughput(); }},
    {"unaligned", [](Hevc p) { return !p.high_throughput(); }}};

struct Catalogue {
  template <class Profile, size_t N>
  Catalogue(std::span<const Profile> all, const NamedTool<Profile> (&tools)[N],
            const std::vector<std::string>& common) {
    for (const auto& tool : tools) names.emplace_back(tool.name);
    std::multimap<int, ProfileTools> by_size;
    for (const Profile& profile : all) {
      ToolSet set = 0;
      for (size_t i = 0; i < N; ++i) set |= ToolSet{tools[i].is_in(profile)} << i;
      // Most of the Extended profile's own tools lie outside our scope.
      if (profile.name != std::string_view("extended"))
        by_size.insert(
            {std::popcount(set), {profile.name, set, contains<std::string>(common, profile.name)}});
    }
    for (const auto& [size, profile] : by_size) profiles.push_back(profile);
  }

  std::vector<std::string> names;
  std::vector<ProfileTools> profiles;
};

const Catalogue& catalogue(Codec codec) {
  static const Catalogue of_h264(
      h264::profiles(), kOfH264,
      {"constrained-baseline", "baseline", "main", "high", "high-10", "high-422", "high-444"});
  static const Catalogue of_hevc(hevc::profiles(), kOfHevc,
                                 {"main", "main-10", "main-422-10", "main-444-12"});
  return codec == Codec::h264 ? of_h264 : of_hevc;
}

}  // namespace

const std::vector<std::string>& tool_names(Codec codec) { return catalogue(codec).names; }

const std::vector<ProfileTools>& profile_tools(Codec codec) { return catalogue(codec).profiles; }

const ProfileTools* find_profile(Codec codec, std::string_view name) {
  for (const ProfileTools& profile : profile_tools(codec))
    if (profile.name == name) return &profile;
  return nullptr;
}

void check_profile_name(std::optional<Codec> codec, const std::string& name) {
  std::vector<std::string> lists;
  for (const Codec each : {Codec::h264, Codec::hevc}) {
    if (codec && codec != each) continue;
    if (find_profile(each, name) != nullptr) return;
    std::vector<std::string> names;
    for (const ProfileTools& profile : profile_tools(each)) names.push_back(profile.name);
    lists.push_back(fmt::format("{} has {}", codec_name(each), joined(names)));
  }
  usage_error("there is no profile '{}': {}", name, joined(lists, "; "));
}

ToolSet tools_of(Codec codec, const std::string& profiles) {
  ToolSet tools = 0;
  for (const std::string& name : split_at_commas(profiles)) {
    const ProfileTools* profile = find_profile(codec, trimmed(name));
    tools |= profile != nullptr ? profile->tools : ~ToolSet{0};
  }
  return tools;
}

}  // namespace bitexact
