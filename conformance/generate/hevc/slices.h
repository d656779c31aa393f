// Cuts a picture into slice segments, and draws their headers.
#pragma once

#include <optional>
#include <vector>

#include "codec/hevc/syntax/slice_header.h"
#include "conformance/generate/hevc/plan.h"

namespace bitexact::hevc {

struct PlannedSegment {
  int slice_segment_address = 0;
  int ctbs = 0;
  bool dependent = false;
};

// Keeps the rules on how slices lie across tiles and wavefront rows (6.3.1, 7.4.3.3.1).
std::vector<PlannedSegment> plan_segments(Random& random, const Sps& sps, const Pps& pps, bool sliced);

// Draws the slice segment headers of one picture.
class SliceHeaderDrawer {
 public:
  // `first` holds all that the picture's segments share. Temporal prediction may look only into pictures from
  // `first_collocated` on in decoding order (7.4.7.1).
  SliceHeaderDrawer(Random& random, Diagnostics& diagnostics, const PlannedPicture& plan, SliceSegment first,
                    int first_collocated);

  // Throws where a draw ends up breaking a rule; the caller draws again.
  const SliceSegment& draw(const PlannedSegment& planned);

 private:
  void check_collocated(const SliceHeader& sh);

  Random& random_;
  Diagnostics& diagnostics_;
  const PlannedPicture& plan_;
  SliceSegment segment_;
  int first_collocated_;
  std::optional<int> collocated_;  // its place in the plan's references
  int qp_;
};

}  // namespace bitexact::hevc
