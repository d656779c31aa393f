// Coverage as text, JSON and HTML.
#pragma once

#include <span>

#include "conformance/coverage/coverage.h"

namespace bitexact {

// Unless it is `whole`, it names only a few of each family's missed points, and no unreachable one.
std::string coverage_text(std::span<const Coverage> standards, bool whole);
std::string coverage_json(std::span<const Coverage> standards);
std::string coverage_html(std::span<const Coverage> standards);

}  // namespace bitexact
