#include "conformance/system/text.h"

#include <fmt/core.h>

#include <cstdio>

namespace bitexact {

std::string one_line(std::string_view text) {
  std::string line;
  for (const unsigned char c : text)
    line += c < 0x20 || c == 0x7f ? fmt::format("\\x{:02x}", c) : std::string(1, static_cast<char>(c));
  return line;
}

void print_message(std::string_view message) { std::fputs((one_line(message) + '\n').c_str(), stderr); }

}  // namespace bitexact
