#include "conformance/run/command_template.h"

#include "codec/bits/error.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr size_t kLongestPlace = 64;
constexpr std::string_view kBlanks = " \t\r\n";

bool among(std::string_view characters, char c) { return characters.find(c) != std::string_view::npos; }

char take(std::string_view& rest) {
  const char c = rest.front();
  rest.remove_prefix(1);
  return c;
}

std::string take_word(std::string_view& rest) {
  std::string word;
  char quote = 0;
  while (!rest.empty() && (quote != 0 || !among(kBlanks, rest.front()))) {
    const char c = take(rest);
    const bool escapes =
        c == '\\' && !rest.empty() && (quote == 0 || (quote == '"' && among("\"\\$`", rest.front())));
    if (escapes)
      word += take(rest);
    else if (quote != 0 && c == quote)
      quote = 0;
    else if (quote == 0 && among("'\"", c))
      quote = c;
    else if (quote == 0 && (among("|<>", c) || (c == '&' && word.empty())))
      usage_error("the command has a bare {}, but no shell runs it: quote that, or use sh -c", c);
    else
      word += c;
  }
  if (quote != 0) usage_error("the command has a {} that is not closed", quote);
  return word;
}

std::string filled_word(std::string_view rest, const std::map<std::string, std::string>& values) {
  std::string word;
  while (!rest.empty()) {
    const char c = take(rest);
    const size_t end = c == '{' ? rest.substr(0, kLongestPlace).find('}') : std::string_view::npos;
    const auto value =
        end == std::string_view::npos ? values.end() : values.find(std::string(rest.substr(0, end)));
    if (value == values.end()) {
      word += c;
    } else {
      word += value->second;
      rest.remove_prefix(end + 1);
    }
  }
  return word;
}

}  // namespace

std::vector<std::string> split_words(std::string_view line) {
  std::vector<std::string> words;
  while (!line.empty()) {
    if (among(kBlanks, line.front()))
      take(line);
    else
      words.push_back(take_word(line));
  }
  return words;
}

std::vector<std::string> filled_in(const std::vector<std::string>& words,
                                   const std::map<std::string, std::string>& values) {
  std::vector<std::string> filled;
  filled.reserve(words.size());
  for (const std::string& word : words) filled.push_back(filled_word(word, values));
  return filled;
}

bool has_place(const std::vector<std::string>& words, const std::string& name) {
  return filled_in(words, {{name, ""}}) != words;
}

void check_places(const std::vector<std::string>& command) {
  const std::vector<std::string> places{
      "input",        "output",           "codec", "width", "height", "crop_left", "crop_top",
      "pixel_format", "gstreamer_format", "here"};
  for (const std::string& word : command) {
    for (size_t open = word.find('{'); open != std::string::npos; open = word.find('{', open + 1)) {
      const size_t end = word.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", open + 1);
      if (end == std::string::npos || word[end] != '}' || (open > 0 && word[open - 1] == '$')) continue;
      if (const std::string name = word.substr(open + 1, end - open - 1);
          !name.empty() && !contains(places, name))
        usage_error("{{{}}} stands for nothing: there are {}", name, joined(places));
    }
  }
}

std::string shell_line(const std::vector<std::string>& words) {
  std::vector<std::string> quoted;
  quoted.reserve(words.size());
  for (const std::string& word : words) quoted.push_back(shell_word(word));
  return joined(quoted, " ");
}

}  // namespace bitexact
