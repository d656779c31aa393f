#include "conformance/generate/options.h"

#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr int64_t kLargestValue = int64_t{1} << 48;  // beyond every element
constexpr Range kAnyValue{-kLargestValue, kLargestValue};
constexpr Range kSides{1, 16384};
constexpr Range kPictures{1, 100'000};

int64_t number(std::string_view word, const Range& bounds) {
  const std::optional<int64_t> value = decimal<int64_t>(word);
  if (!value || !bounds.contains(*value))
    usage_error("'{}' is not a number from {} to {}", word, bounds.min, bounds.max);
  return *value;
}

// "A..B", or "A" for "A..A"
std::pair<std::string_view, std::string_view> ends(std::string_view word) {
  const size_t dots = word.find("..");
  return {word.substr(0, dots), dots == std::string_view::npos ? word : word.substr(dots + 2)};
}

Range range(std::string_view low, std::string_view high, const Range& bounds) {
  const Range values{number(low, bounds), number(high, bounds)};
  if (values.min > values.max) usage_error("{} is above {}", values.min, values.max);
  return values;
}

Range range(std::string_view word, const Range& bounds) {
  return range(ends(word).first, ends(word).second, bounds);
}

void set_size(GenerateRequest& request, const std::string& word) {
  const auto [least, most] = ends(word);
  const size_t first = least.find('x');
  const size_t second = most.find('x');
  if (first == std::string_view::npos || second == std::string_view::npos)
    usage_error("'{}' is not like 176x144 or 64x64..352x288", word);
  request.width = range(least.substr(0, first), most.substr(0, second), kSides);
  request.height = range(least.substr(first + 1), most.substr(second + 1), kSides);
}

void pin(GenerateRequest& request, const std::string& word) {
  const size_t equals = word.find('=');
  request.pins.pin(word.substr(0, equals),
                   equals == std::string::npos ? kAnyValue : range(word.substr(equals + 1), kAnyValue));
}

void forbid(GenerateRequest& request, const std::string& word) {
  const size_t equals = word.find('=');
  if (equals != std::string::npos) {
    request.pins.forbid(word.substr(0, equals), range(word.substr(equals + 1), kAnyValue));
  } else {
    request.pins.forbid(word, {kAnyValue.min, -1});
    request.pins.forbid(word, {1, kAnyValue.max});
  }
}

std::string spelled(const Range& values) {
  return values.min == values.max ? std::to_string(values.min)
                                  : fmt::format("{}..{}", values.min, values.max);
}

std::string spelled(const std::string& name, const Pins::Rule& rule) {
  std::string words = rule.pinned ? " --pin " + name : "";
  std::vector<Range> gaps;
  int64_t next = kAnyValue.min;
  for (const Range& allowed : rule.allowed) {
    if (allowed.max < kAnyValue.min || allowed.min > kAnyValue.max) continue;
    if (allowed.min > next) gaps.push_back({next, allowed.min - 1});
    next = std::min(allowed.max, kAnyValue.max) + 1;
  }
  if (next <= kAnyValue.max) gaps.push_back({next, kAnyValue.max});
  if (gaps.size() == 2 && gaps[0].min == kAnyValue.min && gaps[1].max == kAnyValue.max) {
    const Range open{gaps[0].max + 1, gaps[1].min - 1};
    if (rule.pinned) return words + "=" + spelled(open);
    if (open.min == 0 && open.max == 0) return " --forbid " + name;
  }
  for (const Range& gap : gaps) words += fmt::format(" --forbid {}={}", name, spelled(gap));
  return words;
}

}  // namespace

std::span<const GeneratorOption> generator_options() {
  static constexpr GeneratorOption kOptions[] = {
      {"--size", "WxH[..WxH]", false, "The size of the pictures after cropping, or its bounds", set_size},
      {"--pictures", "N[..M]", false, "How many pictures a stream has",
       [](GenerateRequest& request, const std::string& word) { request.pictures = range(word, kPictures); }},
      {"--pin", "ELEMENT[=A[..B]]", true, "A syntax element that each stream codes, with these values only",
       pin},
      {"--forbid", "ELEMENT[=A[..B]]", true,
       "Values that an element is never coded with (default: all but 0)", forbid}};
  return kOptions;
}

std::string spelled_wishes(const GenerateRequest& request) {
  std::string words;
  if (request.width && request.height)
    words += fmt::format(" --size {}x{}..{}x{}", request.width->min, request.height->min, request.width->max,
                         request.height->max);
  if (request.pictures) words += " --pictures " + spelled(*request.pictures);
  for (const auto& [name, rule] : request.pins.rules()) words += spelled(name, rule);
  return words;
}

}  // namespace bitexact
