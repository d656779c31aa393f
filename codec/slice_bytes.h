#pragma once

#include "codec/bits/codec.h"
#include "codec/bits/nal.h"

namespace bitexact {

// The size of a slice NAL unit of the base layer without its cabac_zero_words, and 0 for any other NAL unit.
int64_t slice_bytes(Codec codec, const NalUnit& nal);

}  // namespace bitexact
