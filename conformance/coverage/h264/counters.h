// The H.264 points that lie outside the decoder. Each counter hears of a record after the decoder has.
#pragma once

#include <memory>

#include "codec/h264/decode/decoder.h"
#include "conformance/coverage/probed/counting.h"

namespace bitexact::h264 {

// Its prediction modes and its pairs of tools.
void count_macroblock(const SliceContext& slice, const Macroblock& mb);
void shape_macroblock_points();

std::unique_ptr<Listener> event_counter(const Decoder& decoder);
std::unique_ptr<Listener> corner_counter(const Decoder& decoder);

}  // namespace bitexact::h264
