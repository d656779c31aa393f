#pragma once

#include <memory>

#include "codec/encode/picture_encoder.h"

namespace bitexact::hevc {

// `sequence` must outlive it.
std::unique_ptr<PictureEncoder> make_encoder(const SequencePlan& sequence);

}  // namespace bitexact::hevc
