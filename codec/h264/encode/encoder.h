#pragma once

#include <memory>

#include "codec/encode/picture_encoder.h"

namespace bitexact::h264 {

// `sequence` must outlive it.
std::unique_ptr<PictureEncoder> make_encoder(const SequencePlan& sequence);

}  // namespace bitexact::h264
