#include "codec/hevc/syntax/picture_hash.h"

#include "codec/coder/writer.h"

namespace bitexact::hevc {
namespace {

// One element that spans the whole digest.
void whole_digest(HeaderCoder& c, const Name& name, Digest& digest) {
  uint32_t value = 0;
  for (const uint8_t byte : digest) value = value << 8 | byte;
  c.u(name, 8 * static_cast<int>(digest.size()), value);
  for (auto byte = digest.rbegin(); byte != digest.rend(); ++byte, value >>= 8)
    *byte = static_cast<uint8_t>(value);
}

}  // namespace

void decoded_picture_hash(HeaderCoder& c, PictureHash& hash, int chroma_format_idc) {
  const Clause clause(c, "D.3.20");
  constexpr Range kTypes = others_reserved({0, 2});
  c.u("hash_type", 8, hash.hash_type, kTypes);
  if (!kTypes.contains(hash.hash_type)) return;
  const auto type = static_cast<HashType>(hash.hash_type);
  hash.planes.resize(chroma_format_idc == 0 ? 1 : 3);
  for (int cIdx = 0; cIdx < std::ssize(hash.planes); ++cIdx) {
    Digest& digest = hash.planes[cIdx];
    digest.resize(digest_size(type));
    if (type == HashType::md5)
      for (int i = 0; i < 16; ++i) c.u({"picture_md5", cIdx, i}, 8, digest[i]);
    else
      whole_digest(c, {type == HashType::crc ? "picture_crc" : "picture_checksum", cIdx}, digest);
  }
}

SeiMessage picture_hash_message(const Picture& picture, HashType type) {
  PictureHash hash{static_cast<int>(type), {}};
  for (int cIdx = 0; cIdx < picture.format().planes(); ++cIdx)
    hash.planes.push_back(plane_hash(picture, cIdx, type));
  Diagnostics diagnostics;
  Headers<Writer> writer(diagnostics);
  decoded_picture_hash(writer, hash, picture.format().chroma_format_idc);
  return {kDecodedPictureHash, writer.coder.bytes()};
}

}  // namespace bitexact::hevc
