#include "conformance/coverage/points.h"

#include <algorithm>
#include <sstream>

#include "conformance/coverage/pattern.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr const char* kRulesOfH264 =
#include "h264_reach.inc"
    ;
constexpr const char* kRulesOfHevc =
#include "hevc_reach.inc"
    ;

// "pattern | never | reason", or "pattern | tools" with a reason or without.
ReachRule parse_rule(Codec codec, std::string_view line) {
  const size_t first = line.find('|');
  const size_t second = std::min(line.find('|', first + 1), line.size());
  if (first == std::string_view::npos) usage_error("reach.txt: '{}' has no '|'", line);
  ReachRule rule{std::string(trimmed(line.substr(0, first))), false, 0,
                 std::string(trimmed(line.substr(second), " |"))};
  const std::vector<std::string>& tools = tool_names(codec);
  std::istringstream words{std::string(line.substr(first + 1, second - first - 1))};
  for (std::string word; words >> word;) {
    const auto tool = std::ranges::find(tools, word);
    if (tool != tools.end())
      rule.needs |= 1U << (tool - tools.begin());
    else if (word == "never" && !rule.reason.empty())
      rule.never = true;
    else
      usage_error("reach.txt: '{}' needs 'never' and a reason, or some of {}", line, joined(tools));
  }
  return rule;
}

std::vector<ReachRule> parse_rules(Codec codec, std::string_view text) {
  std::vector<ReachRule> rules;
  for (const std::string_view line : lines_of(text))
    if (!line.empty() && line[0] != '#') rules.push_back(parse_rule(codec, line));
  return rules;
}

std::vector<CoveragePoint> list_points(Codec codec) {
  std::vector<CoveragePoint> points;
  for (const probed::Point& point : probed::list_points(probed_standard(codec))) {
    points.push_back({point, {}});
    points.back().reach.restrict_by(codec, point.name);
  }
  return points;
}

}  // namespace

const std::vector<ReachRule>& reach_rules(Codec codec) {
  static const std::vector<ReachRule> of_h264 = parse_rules(Codec::h264, kRulesOfH264);
  static const std::vector<ReachRule> of_hevc = parse_rules(Codec::hevc, kRulesOfHevc);
  return codec == Codec::h264 ? of_h264 : of_hevc;
}

void Reach::restrict_by(Codec codec, std::string_view name) {
  for (const ReachRule& rule : reach_rules(codec)) {
    if (!matches(rule.pattern, name)) continue;
    needs |= rule.needs;
    if (rule.never && why_not.empty()) why_not = rule.reason;
  }
  const auto allows = [&](const ProfileTools& profile) { return profile.has(needs); };
  if (!why_not.empty() || std::ranges::any_of(profile_tools(codec), allows)) return;
  std::vector<std::string> tools;
  for (size_t i = 0; i < tool_names(codec).size(); ++i)
    if ((needs >> i & 1) != 0) tools.push_back(tool_names(codec)[i]);
  why_not = "no profile has all of " + joined(tools);
}

const std::vector<CoveragePoint>& points_of(Codec codec) {
  if (codec == Codec::h264) {
    static const std::vector<CoveragePoint> of_h264 = list_points(codec);
    return of_h264;
  }
  static const std::vector<CoveragePoint> of_hevc = list_points(codec);
  return of_hevc;
}

}  // namespace bitexact
