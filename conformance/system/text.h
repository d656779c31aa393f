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

// Of UTF-8.
size_t characters_in(std::string_view text);

// "1 picture", "2 pictures"
std::string counted(int64_t count, std::string_view noun);

// A file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, as UTF-8 without one.
std::string read_text_file(const Path& path);

}  // namespace bitexact
