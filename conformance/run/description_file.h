// A decoder's description in TOML.
#pragma once

#include <string_view>
#include <vector>

#include "conformance/run/description.h"

namespace bitexact {

inline constexpr size_t kMostDescriptionBytes = 1 << 18;

// The description, and then each of its alternatives. `bytes` may be in any encoding that decoded_text()
// takes. `file` gives the decoder its name and is never opened. A fault is a usage error with the file, the
// line and the cause.
std::vector<DecoderDescription> parse_descriptions(std::string_view bytes, const Path& file);

}  // namespace bitexact
