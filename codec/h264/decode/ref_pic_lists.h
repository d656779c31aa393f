// Reference picture lists (8.2.4).
#pragma once

#include "codec/h264/decode/references.h"

namespace bitexact::h264 {

// 8.2.4.2: the lists at their full length, for a picture whose PicOrderCnt is `poc`.
RefPicLists initial_ref_pic_lists(const References& references, const Slice& slice, int poc);

// The lists of a slice. A modification that names an absent picture is an error, unless the stream was
// entered after its start (`partial`): it then gives "no reference picture".
RefPicLists ref_pic_lists(const References& references, const Slice& slice, int poc, bool partial);

}  // namespace bitexact::h264
