// The plan of the pictures that share an SPS, and their parameter sets.
#pragma once

#include <memory>

#include "conformance/generate/h264/frame_plans.h"

namespace bitexact::h264 {

struct SequencePlan : FramePlans {
  std::shared_ptr<const Sps> sps;  // but for its VUI and the constraints that it could claim
};

// With just the profile's own flags.
Sps sps_of_profile(const Profile& profile);
void set_level(Sps& sps, const Level& level);

// A later sequence keeps the sample format and the size of the `previous` one, unless the stream has tools
// that change them.
SequencePlan plan_sequence(Workshop& w, int frames, const Sps* previous);

std::shared_ptr<const Pps> draw_pps(Workshop& w, const SequencePlan& plan, int pic_parameter_set_id);

}  // namespace bitexact::h264
