// Where the tests find things. Only folders.cpp knows, so ccache can share the rest between checkouts.
#pragma once

#include <filesystem>

namespace bitexact::testing {

std::filesystem::path in_source(const std::filesystem::path& name = ".");
std::filesystem::path in_build(const std::filesystem::path& name = ".");

}  // namespace bitexact::testing
