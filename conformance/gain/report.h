// The forms in which gains are shown. Each needs at least one input that was measured.
#pragma once

#include "conformance/gain/gains.h"

namespace bitexact {

std::string gain_table(const Gains& gains);
std::string gain_json(const Gains& gains);
std::string gain_chart(const Gains& gains);  // SVG

}  // namespace bitexact
