#include "conformance/suite/checksums.h"

#include <algorithm>
#include <cctype>
#include <optional>

#include "codec/bits/error.h"
#include "conformance/system/text.h"
#include "conformance/system/text_file.h"

namespace bitexact {
namespace {

constexpr size_t kDigits = 32;

bool is_hex(uint8_t c) { return std::isxdigit(c) != 0; }
bool is_alphanumeric(uint8_t c) { return std::isalnum(c) != 0; }
bool is_md5(std::string_view word) { return word.size() == kDigits && std::ranges::all_of(word, is_hex); }

// Runs of letters and digits.
std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    for (end = start; end < text.size() && is_alphanumeric(text[end]);) ++end;
    if (end > start) words.push_back(text.substr(start, end - start));
  }
  return words;
}

// Word processors and web pages put in spaces that do not look like anything else.
std::string with_plain_spaces(std::string text) {
  for (const char* space : {"\u00a0", "\u2007", "\u200b", "\u202f", "\u3000", "\ufeff", "\x1a"})
    text = replaced(text, space, " ");
  return text;
}

// certutil once printed "0a 1b 2c ...".
std::string with_pairs_joined(std::string_view line) {
  const std::string digits = replaced(line, " ", "");
  return line.size() == kDigits * 3 / 2 - 1 && is_md5(digits) ? digits : std::string(line);
}

// What is left of a line without its MD5: "  a.yuv", " *a.yuv", "MD5 (a.yuv) = ", "a.yuv: ", "MD5=".
std::string file_named_by(std::string_view before, std::string_view after) {
  constexpr std::string_view kAround = " \t*=:,;|\"'\\";
  std::string_view name = trimmed(after, kAround);
  if (name.empty()) name = trimmed(before, kAround);
  if (lower_case(std::string(name)) == "md5") return {};
  if (const size_t open = name.find('('); open != std::string_view::npos && name.ends_with(')') &&
                                          lower_case(std::string(trimmed(name.substr(0, open)))) == "md5")
    name = name.substr(open + 1, name.size() - open - 2);
  return replaced(name, "\\", "/");
}

// The words that can be a checksum: a part of a file's name cannot.
std::vector<std::string_view> free_words(std::string_view line) {
  std::vector<std::string_view> words = words_of(line);
  std::erase_if(words, [&](std::string_view word) {
    const size_t start = word.data() - line.data();
    const std::string_view before = start > 1 ? line.substr(start - 1, 1) : "";
    const std::string_view after = line.substr(start + word.size(), 1);
    return before.find_first_of("./\\_-(") != std::string_view::npos ||
           after.find_first_of("./\\_-)") != std::string_view::npos;
  });
  return words;
}

// Empty for a heading.
std::optional<Checksum> parse_line(std::string_view line, int number, const std::string& name) {
  const std::vector<std::string_view> words = free_words(line);
  if (const auto md5 = std::ranges::find_if(words, is_md5); md5 != words.end()) {
    const size_t start = md5->data() - line.data();
    const Path path = file_named_by(line.substr(0, start), line.substr(start + kDigits));
    return Checksum{lower_case(std::string(*md5)), path.filename(), number, path.parent_path()};
  }
  for (const std::string_view word : words) {
    const size_t digits = std::ranges::count_if(word, is_hex);
    if (digits < 24 || word.size() > digits + 4) continue;
    const char* other = digits == 40   ? "; it looks like SHA-1"
                        : digits == 64 ? "; it looks like SHA-256"
                                       : "";
    usage_error("{}: line {}: {} is not an MD5 of 32 hexadecimal digits{}", name, number, word.substr(0, 80),
                other);
  }
  return {};
}

}  // namespace

std::vector<std::string_view> md5s_in(std::string_view text) {
  std::vector<std::string_view> words = words_of(text);
  std::erase_if(words, [](std::string_view word) { return !is_md5(word); });
  return words;
}

std::vector<Checksum> parse_checksums(std::string_view bytes, const std::string& name) {
  const std::string text = with_plain_spaces(decoded_text(bytes, name));
  std::vector<Checksum> checksums;
  int number = 0;
  int first_heading = 0;
  for (std::string_view rest = text; !rest.empty();) {
    ++number;
    const std::string_view line = trimmed(take_first_line(rest));
    if (line.empty() || line.starts_with('#') || line.starts_with(';') || line.starts_with("//")) continue;
    if (const std::optional<Checksum> checksum = parse_line(with_pairs_joined(line), number, name))
      checksums.push_back(*checksum);
    else if (first_heading == 0)
      first_heading = number;
  }
  if (checksums.empty())
    usage_error("{}: line {}: no MD5 of 32 hexadecimal digits stands here or further on", name,
                std::max(first_heading, 1));
  return checksums;
}

}  // namespace bitexact
