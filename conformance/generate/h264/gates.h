// Most elements are coded only behind others. To pin one is to open those gates.
#pragma once

#include <vector>

#include "conformance/generate/pins.h"

namespace bitexact::h264 {

Pins with_gates(Pins pins);

// The tools of a Workshop that bring the pinned elements into a stream.
std::vector<const char*> tools_for(const Pins& pins);

}  // namespace bitexact::h264
