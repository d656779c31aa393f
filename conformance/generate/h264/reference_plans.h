// Legal random choices of reference picture lists and marking.
#pragma once

#include "codec/h264/decode/decoder.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

// The pictures that a slice of the current picture can predict from.
std::vector<References::Numbered> usable_references(const References& references, const Slice& slice);

// How many values of frame_num may be left out before `frame_num`.
int largest_gap(const References& references, const Sps& sps, int frame_num);

// The next two are for a picture that the decoder has begun.
void plan_lists(Workshop& w, const Decoder& decoder, Slice& slice);
void plan_marking(Workshop& w, const Decoder& decoder, Slice& slice, bool restarts);

}  // namespace bitexact::h264
