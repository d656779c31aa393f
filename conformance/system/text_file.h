// Text files, however an editor saved them.
#pragma once

#include "conformance/system/files.h"

namespace bitexact {

// Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, as UTF-8 without one. `name` is for
// messages.
std::string decoded_text(std::string_view bytes, const std::string& name);
// The limit for each file of text.
size_t most_text_bytes();
inline constexpr const char* kRaisingTextLimit = ", which BITEXACT_MAX_TEXT_MIB raises";

// As they are. A file past the limit for text is a usage error.
std::string read_text_bytes(const Path& path);
std::string read_text_file(const Path& path);

}  // namespace bitexact
