// Coverage as text, JSON and HTML.
#pragma once

#include <span>

#include "conformance/coverage/coverage.h"
#include "conformance/system/files.h"

namespace bitexact {

// Unless it is `whole`, it names only a few of each family's missed points, and no unreachable one.
std::string coverage_text(std::span<const Coverage> standards, bool whole);

// By the path's extension. One that names no format is a usage error.
std::string coverage_report(const Path& path, std::span<const Coverage> standards);

}  // namespace bitexact
