#pragma once

#include <string>
#include <utility>
#include <vector>

#include "conformance/system/files.h"

namespace bitexact::fuzz {

// Short files of each text format that we read, about the shipped vectors. Each comes after its target's
// name.
std::vector<std::pair<std::string, std::string>> file_seeds(const Path& checkout);

}  // namespace bitexact::fuzz
