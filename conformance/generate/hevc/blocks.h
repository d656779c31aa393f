#pragma once

#include "codec/hevc/syntax/picture_walk.h"

namespace bitexact::hevc {

// Draws a record for `ctu.place`, and moves `state` past it as a writer would.
// Throws where the record breaks a rule, such as the limit on its bits.
void draw_coding_tree_unit(Chooser& chooser, Diagnostics& diagnostics, const SliceSegment& segment,
                           SyntaxState& state, CodingTreeUnit& ctu);

// Only moves `state` past a record.
void pass_coding_tree_unit(Diagnostics& diagnostics, const SliceSegment& segment, SyntaxState& state,
                           CodingTreeUnit& ctu);

}  // namespace bitexact::hevc
