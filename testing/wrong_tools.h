// Decoding with a tool that is wrong. The fault is a changed record, so its effects spread as those of a real
// one do.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "codec/picture/output.h"

namespace bitexact::testing {

using Faults = std::set<std::string>;

std::vector<OutputPicture> decode_wrongly(const Faults& faults, const std::string& path);

}  // namespace bitexact::testing
