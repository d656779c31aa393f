#include "codec/hevc/syntax/slice_data.h"
#include "codec/hevc/syntax/slice_reader.h"

namespace bitexact::hevc {

bool read_coding_tree_unit(ObservedReader& reader, PictureWalk& walk, CodingTreeUnit& ctu) {
  return slice_segment_data_step(reader, walk, ctu);
}

}  // namespace bitexact::hevc
