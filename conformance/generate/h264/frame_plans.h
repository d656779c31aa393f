// The frames of a sequence: which are references or fields, their frame_num and their order counts.
#pragma once

#include <array>
#include <vector>

#include "codec/h264/decode/frame.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

struct FramePlan {
  enum Coding { frame, field_pair, unpaired_field };

  Structure first_picture() const {
    return coding == frame ? kFrame : bottom_first ? kBottomField : kTopField;
  }

  bool idr = false;
  bool reference = true;
  bool restarts = false;  // with memory_management_control_operation 5
  Coding coding = frame;
  bool bottom_first = false;
  int gap = 0;  // the values of frame_num that are left out before it
  int frame_num = 0;
  std::array<int, 2> poc{};  // of the top and the bottom field, as each is decoded
  int64_t time = 0;          // its place in output order
};

struct FramePlans {
  std::vector<FramePlan> frames;  // in decoding order
  bool bottom_deltas = false;     // the slice headers of a frame must give its bottom field's count
};

// Also sets what the SPS says of frame_num and of order counts. The SPS must have its other values.
// `most_waiting` frames may wait for output at one time.
FramePlans plan_frames(Workshop& w, Sps& sps, int count, int most_waiting);

// E.2.1: the most frames that precede one in decoding order and follow it in output order.
int reordering(const std::vector<int64_t>& times);

}  // namespace bitexact::h264
