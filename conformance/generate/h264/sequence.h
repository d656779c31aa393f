// The plan of a coded video sequence, and its parameter sets.
#pragma once

#include <memory>
#include <vector>

#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

struct FramePlan {
  enum Coding { frame, field_pair, unpaired_field };

  int poc = 0;  // of its earlier field; the other one may have the next number
  bool reference = true;
  bool restarts = false;  // with memory_management_control_operation 5
  Coding coding = frame;
  bool bottom_first = false;
};

struct SequencePlan {
  // Whether the slice headers can give a picture any order count. If not, the plan's counts are not used.
  bool free_order() const {
    return sps->pic_order_cnt_type == 0 ||
           (sps->pic_order_cnt_type == 1 && !sps->delta_pic_order_always_zero_flag);
  }

  std::shared_ptr<const Sps> sps;
  std::vector<FramePlan> frames;  // in decoding order
};

// A later sequence keeps the sample format of the `previous` one.
SequencePlan plan_sequence(Workshop& w, int frames, const Sps* previous);

std::shared_ptr<const Pps> draw_pps(Workshop& w, const Sps& sps, int pic_parameter_set_id, bool cabac);

}  // namespace bitexact::h264
