// Legal random choices of reference picture lists and marking.
#pragma once

#include "codec/h264/decode/decoder.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

// The pictures that a slice of the current picture can predict from.
std::vector<References::Numbered> usable_references(const References& references, const Slice& slice);

// What the frames to come demand of a marking.
struct Outlook {
  bool restarts = false;  // this picture has memory_management_control_operation 5
  int steps = 1;          // of frame_num, until the next picture that can mark others
};

// The next two are for a picture that the decoder has begun.
void plan_lists(Workshop& w, const Decoder& decoder, Slice& slice);
void plan_marking(Workshop& w, const Decoder& decoder, Slice& slice, const Outlook& outlook);

}  // namespace bitexact::h264
