#pragma once

#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

// 8.5.3.3: writes the prediction of the first `components` of `block` (in luma samples) into the current
// picture.
void predict_inter(const SliceContext& s, const Rect& block, const Motion& motion, int components);

}  // namespace bitexact::hevc
