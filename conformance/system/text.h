// Text that comes from people and from other programs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "conformance/system/files.h"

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
std::vector<std::string> split_at_commas(std::string_view list);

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
std::vector<std::string_view> lines_of(std::string_view text);

// Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, as UTF-8 without one. `name` is for
// messages.
std::string decoded_text(std::string_view bytes, const std::string& name);
std::string read_text_file(const Path& path);

}  // namespace bitexact
