// Our SEI message with the MD5 of each plane of a picture. docs/h264.md gives its layout.
#pragma once

#include <optional>
#include <vector>

#include "codec/coder/sei.h"
#include "codec/picture/hash.h"

namespace bitexact::h264 {

// One digest for each plane.
using PictureHash = std::vector<Digest>;

SeiMessage picture_hash_message(const PictureHash& hash);
// Nothing if the message is of another kind.
std::optional<PictureHash> picture_hash_in(const SeiMessage& message);

}  // namespace bitexact::h264
