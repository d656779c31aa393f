#pragma once

#include "conformance/system/files.h"

namespace bitexact {

// 32 digits.
std::string md5_of(std::string_view bytes);
std::string md5_of_file(const Path& path);

}  // namespace bitexact
