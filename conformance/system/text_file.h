// Text files, however an editor saved them.
#pragma once

#include "conformance/system/files.h"

namespace bitexact {

// Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, as UTF-8 without one. `name` is for
// messages.
std::string decoded_text(std::string_view bytes, const std::string& name);
std::string read_text_file(const Path& path);

}  // namespace bitexact
