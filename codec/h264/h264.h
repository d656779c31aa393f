// H.264, as the rest of the product sees it.
#pragma once

#include "codec/standard.h"

namespace bitexact::h264 {

extern const Standard kStandard;

}  // namespace bitexact::h264
