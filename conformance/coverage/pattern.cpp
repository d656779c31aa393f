#include "conformance/coverage/pattern.h"

#include <algorithm>
#include <charconv>

#include "codec/bits/error.h"

namespace bitexact {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

// The number that `text` starts with, and how many digits it has.
std::pair<int, size_t> leading_number(std::string_view text) {
  int value = 0;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), value).ptr;
  return {value, end - text.data()};
}

// How much of the text's start the choice takes, or npos.
size_t taken_by(std::string_view choice, std::string_view text) {
  const size_t dots = choice.find("..");
  if (dots == std::string_view::npos)
    return text.starts_with(choice) ? choice.size() : std::string_view::npos;
  const auto [value, digits] = leading_number(text);
  const bool inside =
      value >= leading_number(choice).first && value <= leading_number(choice.substr(dots + 2)).first;
  return digits > 0 && inside ? digits : std::string_view::npos;
}

bool matches_from(std::string_view pattern, std::string_view text, size_t at) {
  for (; !pattern.empty() && pattern[0] != '*' && pattern[0] != '{'; pattern.remove_prefix(1), ++at)
    if (at == text.size() || text[at] != pattern[0]) return false;
  if (pattern.empty()) return at == text.size();
  // Neither a star nor a choice may cut a number in two.
  const auto goes_on = [&](size_t skip, size_t next) {
    const bool cuts = next > 0 && next < text.size() && is_digit(text[next - 1]) && is_digit(text[next]);
    return !cuts && matches_from(pattern.substr(skip), text, next);
  };
  if (pattern[0] == '*') {
    if (at > 0 && at < text.size() && is_digit(text[at - 1]) && is_digit(text[at])) return false;
    for (size_t next = at; next <= text.size(); ++next)
      if (goes_on(1, next)) return true;
    return false;
  }
  const size_t close = pattern.find('}');
  if (close == std::string_view::npos) usage_error("a brace stays open in '{}'", pattern);
  for (size_t first = 1; first <= close;) {
    const size_t last = std::min(pattern.find('/', first), close);
    const size_t taken = taken_by(pattern.substr(first, last - first), text.substr(at));
    if (taken != std::string_view::npos && goes_on(close + 1, at + taken)) return true;
    first = last + 1;
  }
  return false;
}

}  // namespace

bool matches(std::string_view pattern, std::string_view text) { return matches_from(pattern, text, 0); }

}  // namespace bitexact
