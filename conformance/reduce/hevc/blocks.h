// Edits the record of a CTU.
#pragma once

#include "codec/hevc/syntax/ctu.h"
#include "codec/hevc/syntax/slice_header.h"
#include "conformance/reduce/edit.h"

namespace bitexact::hevc {

// Makes `source`, which was coded under `source_sps`, fit `place` in `segment`. A coder has still to set the
// positions and the QP values in force.
CodingTreeUnit edited_ctu(Edit& edit, const CodingTreeUnit& source, const Sps& source_sps,
                          const SliceSegment& segment, const CtbPlace& place);

}  // namespace bitexact::hevc
