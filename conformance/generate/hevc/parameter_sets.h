// Draws parameter sets within a profile.
#pragma once

#include "codec/hevc/syntax/profiles.h"
#include "codec/hevc/syntax/vps.h"
#include "conformance/generate/choices.h"
#include "conformance/generate/hevc/plan.h"

namespace bitexact::hevc {

// What stays the same through a stream, so that its output is one plain run of pictures.
struct StreamShape {
  const Profile& profile;
  PictureFormat format;
  Rect window;
  bool tiles = false;
  bool sliced = false;  // pictures may have several slice segments
};

StreamShape draw_shape(Random& random, const Profile& profile, bool tiny);

// Fills the lists with values that suit a picture, and makes a drawer keep them where it sends a list.
void plan_scaling_lists(Random& random, Choices& choices, ScalingListData& lists);

// These throw where a draw ends up breaking a rule; the caller draws again.
Sps draw_sps(Random& random, Diagnostics& diagnostics, const StreamShape& shape, const SequencePlan& plan);
Pps draw_pps(Random& random, Diagnostics& diagnostics, const StreamShape& shape, const Sps& sps,
             bool wavefronts, bool output_flags);

}  // namespace bitexact::hevc
