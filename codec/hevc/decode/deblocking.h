#pragma once

#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

// 8.7.2.5 for one row of CTBs, its top edge included. Rows go from the top down.
void deblock_ctb_row(CurrentPicture& picture, int ry);

}  // namespace bitexact::hevc
