#pragma once

#include "codec/hevc/syntax/listener.h"

namespace bitexact::hevc {

// Reads a whole stream into records for `listener`. It needs no sample and no motion vector.
void parse(NalSource& source, Diagnostics& diagnostics, Listener& listener, Observer* observer = nullptr);

}  // namespace bitexact::hevc
