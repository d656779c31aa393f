#pragma once

#include "conformance/generate/pins.h"

namespace bitexact::hevc {

// Adds a pin for each flag or trait without which a pinned element would never, or seldom, be coded.
Pins with_prerequisites(Pins pins);

}  // namespace bitexact::hevc
