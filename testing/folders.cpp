#include "testing/folders.h"

namespace bitexact::testing {

std::filesystem::path in_source(const std::filesystem::path& name) { return BITEXACT_SOURCE_DIR / name; }

std::filesystem::path in_build(const std::filesystem::path& name) { return BITEXACT_BUILD_DIR / name; }

}  // namespace bitexact::testing
