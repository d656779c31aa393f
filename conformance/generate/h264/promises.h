// What an SPS says of its pictures beyond what decoding needs: the VUI and the constraint flags. It is drawn
// once the pictures exist, so each promise is true, and can be as tight as they allow.
#pragma once

#include "conformance/generate/h264/access_unit.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

// Also gives the access units the SEI messages that the VUI demands. `alone`: no other SPS is ever active.
// `sps_bytes` is the size of the SPS without a VUI.
void make_promises(Workshop& w, Sequence& sequence, bool alone, int64_t sps_bytes);

}  // namespace bitexact::h264
