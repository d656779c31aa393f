#pragma once

#include <span>
#include <string_view>

#include "codec/bits/codec.h"

namespace bitexact {

// Every syntax element that the standard's syntax functions name, sorted.
std::span<const std::string_view> element_names(Codec codec);

}  // namespace bitexact
