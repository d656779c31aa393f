// Turns NAL units into records.
#pragma once

#include "codec/bits/nal.h"
#include "codec/h264/syntax/listener.h"

namespace bitexact::h264 {

// Reads the base layer of the whole stream. `observer` may be null.
void parse(NalSource& source, Diagnostics& diagnostics, Listener& listener, Observer* observer = nullptr);

}  // namespace bitexact::h264
