// Legal random choices of reference picture marking.
#pragma once

#include "codec/h264/decode/decoder.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

// What the frames to come demand of a marking.
struct Outlook {
  bool restarts = false;  // this picture has memory_management_control_operation 5
  int steps = 1;          // of frame_num, until the next picture that can mark others
};

// For a picture that the decoder has begun.
void plan_marking(Workshop& w, const Decoder& decoder, Slice& slice, const Outlook& outlook);

}  // namespace bitexact::h264
