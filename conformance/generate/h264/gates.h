#pragma once

#include "conformance/generate/gates.h"

namespace bitexact::h264 {

std::span<const Gate> gates();

}  // namespace bitexact::h264
