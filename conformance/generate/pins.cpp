#include "conformance/generate/pins.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace bitexact {
namespace {

constexpr int64_t kLeast = std::numeric_limits<int64_t>::min();
constexpr int64_t kMost = std::numeric_limits<int64_t>::max();

std::vector<Range> within(const std::vector<Range>& ranges, const Range& bounds) {
  std::vector<Range> common;
  for (const Range& range : ranges)
    if (const Range part{std::max(range.min, bounds.min), std::min(range.max, bounds.max)};
        part.min <= part.max)
      common.push_back(part);
  return common;
}

}  // namespace

Pins::Rule& Pins::rule_for(const std::string& name) {
  return rules_.try_emplace(name, Rule{false, {{kLeast, kMost}}}).first->second;
}

void Pins::pin(const std::string& name, const Range& values) {
  Rule& rule = rule_for(name);
  rule = {true, within(rule.allowed, values)};
}

void Pins::forbid(const std::string& name, const Range& values) {
  Rule& rule = rule_for(name);
  std::vector<Range> rest;
  if (values.min > kLeast) rest = within(rule.allowed, {kLeast, values.min - 1});
  if (values.max < kMost)
    for (const Range& range : within(rule.allowed, {values.max + 1, kMost})) rest.push_back(range);
  rule.allowed = rest;
}

bool Pins::allows(std::string_view name, int64_t value) const {
  const auto rule = rules_.find(name);
  return rule == rules_.end() ||
         std::ranges::any_of(rule->second.allowed, [&](const Range& range) { return range.contains(value); });
}

std::vector<Range> Pins::allowed_in(std::string_view name, const Range& values) const {
  const auto rule = rules_.find(name);
  return within(rule == rules_.end() ? std::vector{values} : rule->second.allowed, values);
}

int64_t Pins::draw_allowed(Random& random, std::string_view name, const Range& legal) const {
  const std::vector<Range> open = allowed_in(name, legal);
  if (open.empty()) throw Unmet(fmt::format("{} can only be {}..{} here", name, legal.min, legal.max));
  const Range range = random.pick(open);
  return random.between(range.min, range.max);
}

}  // namespace bitexact
