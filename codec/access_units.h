// Where a stream's access units begin.
#pragma once

#include "codec/bits/nal.h"
#include "codec/stream.h"

namespace bitexact {

using AccessUnitSink = std::function<void(const std::vector<NalUnit>&)>;

// 7.4.1.2.3 in H.264, 7.4.2.4.4 in H.265. From a fault in the stream on, a picture is taken to begin at the
// top left.
void split_access_units(std::istream& input, Codec codec, const Limits& limits, const AccessUnitSink& sink);

}  // namespace bitexact
