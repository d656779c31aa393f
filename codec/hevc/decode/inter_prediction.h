#pragma once

#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

// 8.5.3.3: writes the prediction of one component of `block` (in luma samples) into the current picture.
void predict_inter(const SliceContext& s, const Rect& block, const Motion& motion, int cIdx);

}  // namespace bitexact::hevc
