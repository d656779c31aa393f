// The HEVC points that lie outside the decoder. Each counter hears of a record after the decoder has.
#pragma once

#include <memory>

#include "codec/hevc/decode/decoder.h"
#include "conformance/coverage/probed/counting.h"

namespace bitexact::hevc {

// Its prediction modes and its pairs of tools.
void count_coding_tree_unit(const SliceContext& s, const CodingTreeUnit& ctu);
void shape_block_points();

// What happens to sequences, references, parameter sets and the byte stream.
std::unique_ptr<Listener> event_counter(Decoder& decoder);
std::unique_ptr<Listener> corner_counter(Decoder& decoder);

}  // namespace bitexact::hevc
