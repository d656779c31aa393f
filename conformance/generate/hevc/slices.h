// Cuts a picture into slice segments, and draws their headers.
#pragma once

#include <optional>
#include <vector>

#include "codec/hevc/decode/references.h"
#include "conformance/generate/hevc/plan.h"

namespace bitexact::hevc {

struct PlannedSegment {
  int slice_segment_address = 0;
  int ctbs = 0;
  bool dependent = false;
};

// Keeps the rules on how slices lie across tiles and wavefront rows (6.3.1, 7.4.3.3.1), and the level's
// limit.
std::vector<PlannedSegment> plan_segments(Recipe& recipe, const Sps& sps, const Pps& pps, bool sliced);

// Draws the slice segment headers of one picture.
class SliceHeaderDrawer {
 public:
  // `first` holds all that the picture's segments share; for `references`, see spell_references(). Temporal
  // prediction may look only into pictures from `first_collocated` on in decoding order (7.4.7.1).
  SliceHeaderDrawer(Recipe& recipe, const PlannedPicture& plan, SliceSegment first,
                    CurrentReferences references, int first_collocated);

  SliceSegment draw(const PlannedSegment& planned);

 private:
  const SliceSegment& try_segment(const PlannedSegment& planned);
  void plan_slice(SliceHeader& sh, bool first, Choices& choices);
  void check_collocated(const SliceHeader& sh);

  Recipe& recipe_;
  const PlannedPicture& plan_;
  SliceSegment segment_;
  CurrentReferences references_;
  int first_collocated_;
  std::optional<int> collocated_;  // its place in the plan's references
  int qp_;
};

}  // namespace bitexact::hevc
