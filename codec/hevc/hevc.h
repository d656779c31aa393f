#pragma once

#include "codec/standard.h"

namespace bitexact::hevc {

extern const Standard kStandard;

}  // namespace bitexact::hevc
