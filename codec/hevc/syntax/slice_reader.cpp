#include "codec/hevc/syntax/slice_reader.h"
#include "codec/hevc/syntax/slice_data.h"

namespace bitexact::hevc {

// The properties use this instance too.
template void coding_tree_unit(Reader&, const SliceSegment&, SyntaxState&, CodingTreeUnit&);

bool read_coding_tree_unit(Reader& reader, PictureWalk& walk, CodingTreeUnit& ctu) {
  return slice_segment_data_step(reader, walk, ctu);
}

}  // namespace bitexact::hevc
