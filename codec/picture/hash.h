// MD5, and the hashes of whole planes that streams carry.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "codec/picture/picture.h"

struct evp_md_ctx_st;

namespace bitexact {

using Digest = std::vector<uint8_t>;

class Md5 {
 public:
  Md5();
  void update(std::span<const uint8_t> bytes);
  // Also starts the next sum.
  Digest finish();

 private:
  void start();

  std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

std::string to_hex(std::span<const uint8_t> bytes);

// The values of hash_type in H.265.
enum class HashType { md5 = 0, crc = 1, checksum = 2 };

constexpr int digest_size(HashType type) {
  return type == HashType::md5 ? 16 : type == HashType::crc ? 2 : 4;
}

// D.3.20 in H.265: covers the uncropped plane, with two bytes a sample if its own depth exceeds 8.
// A CRC or checksum comes with its most significant byte first.
Digest plane_hash(const Picture& picture, int cIdx, HashType type);

// The CRC of only a part of the plane, given in luma samples.
Digest plane_crc(const Picture& picture, int cIdx, const Rect& area);

// Throws unless a plane has the hash that its stream gives for it.
void check_plane_hash(int cIdx, HashType type, const Digest& actual, const Digest& expected);

}  // namespace bitexact
