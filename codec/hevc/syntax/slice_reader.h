// The two readers of slice data, each compiled in a source file of its own.
#pragma once

#include "codec/coder/reader.h"
#include "codec/hevc/syntax/listener.h"
#include "codec/hevc/syntax/picture_walk.h"

namespace bitexact::hevc {

// Each does slice_segment_data_step().
bool read_coding_tree_unit(Reader& reader, PictureWalk& walk, CodingTreeUnit& ctu);
bool read_coding_tree_unit(ObservedReader& reader, PictureWalk& walk, CodingTreeUnit& ctu);

}  // namespace bitexact::hevc
