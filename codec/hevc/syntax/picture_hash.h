// The decoded picture hash SEI message.
#pragma once

#include <vector>

#include "codec/coder/header_coder.h"
#include "codec/coder/sei.h"
#include "codec/picture/hash.h"

namespace bitexact::hevc {

inline constexpr int kDecodedPictureHash = 132;  // its payloadType in a suffix SEI NAL unit

struct PictureHash {
  int hash_type = 0;
  std::vector<Digest> planes;  // none where the type is reserved

  bool operator==(const PictureHash&) const = default;
};

// D.2.20
void decoded_picture_hash(HeaderCoder& c, PictureHash& hash, int chroma_format_idc);

SeiMessage picture_hash_message(const Picture& picture, HashType type);

}  // namespace bitexact::hevc
