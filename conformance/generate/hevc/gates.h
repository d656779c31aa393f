#pragma once

#include "conformance/generate/gates.h"

namespace bitexact::hevc {

std::span<const Gate> gates();

}  // namespace bitexact::hevc
