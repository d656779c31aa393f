#pragma once

#include <string_view>

namespace bitexact {

// Whether the whole `text` fits. In a pattern, `*` stands for anything, and `{4x4/8x8/3..7}` for one of the
// choices between the slashes, where `3..7` is a whole number in that range. Braces do not nest.
bool matches(std::string_view pattern, std::string_view text);

}  // namespace bitexact
