// A clock and HRD schedules that a finished sequence keeps (Annex C and A.3), and their SEI messages.
#pragma once

#include "conformance/generate/h264/access_unit.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

// `sps_bytes` is the size of the SPS without a VUI.
void draw_timing(Workshop& w, Sequence& sequence, bool may_have_hrd, int64_t sps_bytes);

}  // namespace bitexact::h264
