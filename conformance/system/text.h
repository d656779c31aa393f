// Text that comes from people and from other programs.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bitexact {

// Spells out control characters and bytes that are not UTF-8, so that a name or a message stays on its line,
// leaves the terminal alone and fits in JSON.
std::string one_line(std::string_view text);

// Writes one line to standard error.
void print_message(std::string_view message);

// In ASCII.
std::string lower_case(std::string text);

// "a, b, c"
std::string joined(const std::vector<std::string>& words, std::string_view separator = ", ");

// Empty words too: "a,,b" has three.
std::vector<std::string> split_at(std::string_view list, char separator);
inline std::vector<std::string> split_at_commas(std::string_view list) { return split_at(list, ','); }

// Empty unless all of `text` is a number that the type holds. In decimal only: 010 is ten.
template <class Number>
std::optional<Number> decimal(std::string_view text) {
  Number value{};
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  return error == std::errc() && end == last ? std::optional(value) : std::nullopt;
}

// In quotes, unless a shell would take it as it is.
std::string shell_word(const std::string& word);

// Of UTF-8.
size_t characters_in(std::string_view text);

// "1 picture", "2 pictures"
std::string counted(int64_t count, std::string_view noun);

std::string_view trimmed(std::string_view text, std::string_view characters = " \t\r\n");

// `from` must not be empty.
std::string replaced(std::string_view text, std::string_view from, std::string_view to);

// A line ends in LF, CRLF or CR.
std::string_view take_first_line(std::string_view& text);
std::vector<std::string_view> lines_of(std::string_view text);

}  // namespace bitexact
