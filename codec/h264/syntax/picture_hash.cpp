#include "codec/h264/syntax/picture_hash.h"

#include <algorithm>
#include <array>

namespace bitexact::h264 {
namespace {

constexpr int kUserDataUnregistered = 5;
constexpr std::array<uint8_t, 16> kUuid{0xe5, 0x1c, 0x24, 0xe3, 0x85, 0x5c, 0x48, 0x9e,
                                        0xb4, 0x80, 0xc5, 0x3c, 0x9e, 0xb8, 0x54, 0xda};
constexpr uint8_t kVersion = 1;
constexpr size_t kDigestSize = digest_size(HashType::md5);

}  // namespace

SeiMessage picture_hash_message(const PictureHash& hash) {
  Bytes payload(kUuid.begin(), kUuid.end());
  payload.push_back(kVersion);
  for (const Digest& digest : hash) payload.insert(payload.end(), digest.begin(), digest.end());
  return {kUserDataUnregistered, payload};
}

std::optional<PictureHash> picture_hash_in(const SeiMessage& message) {
  const Bytes& payload = message.payload;
  if (message.payloadType != kUserDataUnregistered || payload.size() <= kUuid.size() ||
      !std::equal(kUuid.begin(), kUuid.end(), payload.begin()))
    return {};
  if (payload[kUuid.size()] != kVersion)
    unsupported("the picture hash has version {}, and only version {} is known", payload[kUuid.size()],
                kVersion);
  const auto digests = std::span(payload).subspan(kUuid.size() + 1);
  if (digests.size() != kDigestSize && digests.size() != 3 * kDigestSize)
    invalid("", "the picture hash has {} bytes of digests, which is neither one MD5 nor three",
            digests.size());
  PictureHash hash;
  for (auto digest = digests.begin(); digest != digests.end(); digest += kDigestSize)
    hash.emplace_back(digest, digest + kDigestSize);
  return hash;
}

}  // namespace bitexact::h264
