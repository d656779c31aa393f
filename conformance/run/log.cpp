#include "conformance/run/log.h"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr size_t kLinesInAPart = 15;
constexpr size_t kLongestLine = 300;
constexpr size_t kMostTelling = 3;

enum class Weight { figures, plain, warning, trouble };

Weight weight_of(const std::string& line) {
  const std::string text = lower_case(line);
  const auto has_one_of = [&](std::initializer_list<const char*> words) {
    return std::ranges::any_of(words, [&](const char* word) { return text.find(word) != std::string::npos; });
  };
  if (has_one_of({"error",   "invalid",     "fail",          "fatal",           "illegal",
                  "corrupt", "unsupported", "not supported", "not implemented", "cannot",
                  "can't",   "could not",   "couldn't",      "unable",          "missing",
                  "out of",  "overflow",    "mismatch",      "wrong",           "bad ",
                  "assert",  "panic",       "exception",     "timeout",         "timed out"}))
    return Weight::trouble;
  if (has_one_of({"warn"})) return Weight::warning;
  return has_one_of({" fps", "total time", "decode time", "lines left out"}) ? Weight::figures
                                                                             : Weight::plain;
}

// "[hevc @ 0x55d0c0ffee00] words"
std::string without_addresses(std::string line) {
  for (size_t at = 0; (at = line.find(" @ 0x", at)) != std::string::npos;)
    line.erase(at, line.find_first_not_of("0123456789abcdef", at + 5) - at);
  return line;
}

}  // namespace

void DecoderLog::add(std::string_view line) {
  if (trimmed(line).empty()) return;
  late_.push_back({count_++, std::string(trimmed(line).substr(0, kLongestLine))});
  if (late_.size() <= kLinesInAPart) return;
  if (early_.size() < kLinesInAPart ||
      (early_.size() < 2 * kLinesInAPart && weight_of(late_[0].text) == Weight::trouble))
    early_.push_back(std::move(late_.front()));
  late_.pop_front();
}

std::vector<std::string> DecoderLog::lines(const std::string& scratch) const {
  std::vector<std::string> lines;
  int64_t next = 0;
  const auto add = [&](const Line& line) {
    if (line.number > next) lines.push_back(fmt::format("[lines left out: {}]", line.number - next));
    lines.push_back(one_line(without_addresses(replaced(line.text, scratch + '/', ""))));
    next = line.number + 1;
  };
  std::ranges::for_each(early_, add);
  std::ranges::for_each(late_, add);
  return lines;
}

std::vector<std::string> telling_lines(const std::vector<std::string>& log) {
  std::vector<std::string> telling;
  for (const Weight weight : {Weight::trouble, Weight::warning})
    for (const std::string& line : log)
      if (telling.size() < kMostTelling && weight_of(line) == weight) add_once(telling, line);
  if (!telling.empty()) return telling;
  std::ranges::copy_if(log, std::back_inserter(telling),
                       [](const std::string& line) { return weight_of(line) == Weight::plain; });
  if (telling.size() > 1) telling = {telling.back(), telling.front()};
  return telling;
}

std::vector<std::string> quotes_beside(const std::string& detail, const std::vector<std::string>& log) {
  std::vector<std::string> quotes;
  for (const std::string& line : telling_lines(log))
    if (detail.find(line) == std::string::npos) add_once(quotes, "it said: " + line);
  return quotes;
}

}  // namespace bitexact
