#include "conformance/coverage/coverage.h"

#include <algorithm>
#include <bit>

namespace bitexact {

StreamCoverage measure_coverage(Codec codec, std::istream& stream, const Limits& limits) {
  try {
    probed::Reached reached =
        probed::reached_points(probed_standard(codec), stream, std::bit_cast<std::array<int64_t, 5>>(limits));
    ToolSet tools = 0;
    for (const std::string& profile : reached.profiles) tools |= tools_of(codec, profile);
    return {codec, tools, std::move(reached.points)};
  } catch (const probed::Failure& failure) {
    throw Error(static_cast<ErrorKind>(failure.exit_code), failure.what());
  }
}

std::string PointCount::percent() const {
  const int64_t hundredths = reachable == 0 ? 10000 : int64_t{10000} * reached / reachable;
  return fmt::format("{}.{:02}%", hundredths / 100, hundredths % 100);
}

bool Coverage::add(const StreamCoverage& stream) {
  if (profile != nullptr && !profile->has(stream.tools)) return false;
  Group& group = groups_[stream.tools];
  ++group.streams;
  group.reached.resize(stream.reached.size());
  for (size_t i = 0; i < stream.reached.size(); ++i) group.reached[i] |= stream.reached[i];
  return true;
}

Coverage Coverage::within(const ProfileTools& narrower) const {
  Coverage part(codec, &narrower);
  for (const auto& [tools, group] : groups_)
    if (narrower.has(tools)) part.groups_[tools] = group;
  return part;
}

int Coverage::streams() const {
  int streams = 0;
  for (const auto& [tools, group] : groups_) streams += group.streams;
  return streams;
}

bool Coverage::has_reached(const CoveragePoint& point) const {
  return std::ranges::any_of(groups_,
                             [&](const auto& group) { return group.second.reached[point.number] != 0; });
}

PointCount Coverage::count(std::string_view start) const {
  PointCount count;
  for (const CoveragePoint& point : points_of(codec)) {
    if (!point.reach.possible_in(profile) || !point.name.starts_with(start)) continue;
    ++count.reachable;
    count.reached += has_reached(point);
  }
  return count;
}

std::vector<std::string> Coverage::contradictions() const {
  std::vector<std::string> names;
  for (const CoveragePoint& point : points_of(codec)) {
    const auto contradicts = [&](const auto& group) {
      const ProfileTools claimed{"", group.first};
      return group.second.reached[point.number] != 0 && !point.reach.possible_in(&claimed);
    };
    if (std::ranges::any_of(groups_, contradicts)) names.push_back(point.name);
  }
  return names;
}

}  // namespace bitexact
