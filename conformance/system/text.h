// Text that comes from people and from other programs.
#pragma once

#include <string>
#include <string_view>

namespace bitexact {

// Spells out control characters, so that a name or a message stays on its line and leaves the terminal alone.
std::string one_line(std::string_view text);

// Writes one line to standard error.
void print_message(std::string_view message);

}  // namespace bitexact
