// Records of CTUs that come from elsewhere than a parser.
#pragma once

#include "codec/hevc/syntax/picture_walk.h"

namespace bitexact::hevc {

// Beside the asymmetric modes, the range of part_mode has a hole at PART_NxN (Table 9-43).
constexpr int64_t codable_part_mode(int64_t mode, const Range& range) {
  return mode == PART_NxN && range.max > PART_NxN ? int64_t{PART_2Nx2N} : mode;
}

// Draws a record for `ctu.place`, and moves `state` past it as a writer would.
// Throws where the record breaks a rule, such as the limit on its bits.
void draw_coding_tree_unit(Chooser& chooser, Diagnostics& diagnostics, const SliceSegment& segment,
                           SyntaxState& state, CodingTreeUnit& ctu);

// Only moves `state` past a record.
void pass_coding_tree_unit(Diagnostics& diagnostics, const SliceSegment& segment, SyntaxState& state,
                           CodingTreeUnit& ctu);

}  // namespace bitexact::hevc
