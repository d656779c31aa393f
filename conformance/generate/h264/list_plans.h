// Legal random choices of reference picture lists.
#pragma once

#include "codec/h264/decode/decoder.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

// The pictures that a slice of the current picture can predict from.
std::vector<References::Numbered> usable_references(const References& references, const Slice& slice);

// For a slice of the picture that the decoder has begun.
void plan_lists(Workshop& w, const Decoder& decoder, Slice& slice);

}  // namespace bitexact::h264
