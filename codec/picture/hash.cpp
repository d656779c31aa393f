#include "codec/picture/hash.h"

#include <openssl/evp.h>

#include "codec/bits/error.h"
#include "codec/picture/output.h"

namespace bitexact {
namespace {

void require_md5(bool succeeded) {
  if (!succeeded) usage_error("OpenSSL does not provide MD5 on this machine");
}

// Our MD5s guard against accidents, not attackers, so a system's FIPS settings have no say. A library context
// of our own does not read them.
const EVP_MD* md5_algorithm() {
#if OPENSSL_VERSION_NUMBER >= 0x30000000
  static OSSL_LIB_CTX* const kLibrary = OSSL_LIB_CTX_new();
  static const EVP_MD* const kAlgorithm = EVP_MD_fetch(kLibrary, "MD5", "-fips");
  return kAlgorithm;
#else
  return EVP_md5();
#endif
}

Digest big_endian(uint32_t value, HashType type) {
  Digest digest;
  for (int i = digest_size(type) - 1; i >= 0; --i) digest.push_back(static_cast<uint8_t>(value >> (8 * i)));
  return digest;
}

// What a byte adds to the CRC, by how many bytes follow it.
constexpr auto kCrcOfByte = [] {
  std::array<std::array<uint16_t, 256>, 16> tables{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    unsigned crc = byte << 8;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) crc = (crc << 1 & 0xffff) ^ (crc >> 15) * 0x1021;
      table[byte] = static_cast<uint16_t>(crc);
    }
  }
  return tables;
}();

unsigned crc_after(unsigned crc, std::span<const uint8_t> bytes) {
  for (; bytes.size() >= 16; bytes = bytes.subspan(16)) {
    unsigned rest = 0;
#pragma GCC unroll 14
    for (int i = 2; i < 16; ++i) rest ^= kCrcOfByte[15 - i][bytes[i]];
    crc = rest ^ kCrcOfByte[15][bytes[0] ^ crc >> 8] ^ kCrcOfByte[14][bytes[1] ^ (crc & 255)];
  }
  for (const uint8_t byte : bytes) crc = (crc << 8 & 0xffff) ^ kCrcOfByte[0][byte ^ crc >> 8];
  return crc;
}

void write_picture_data(const Picture& picture, int cIdx, const ByteSink& sink) {
  write_plane(picture, cIdx, picture.format().area(), picture.format().bit_depth(cIdx) > 8, sink);
}

Digest plane_md5(const Picture& picture, int cIdx) {
  Md5 md5;
  write_picture_data(picture, cIdx, [&](auto row) { md5.update(row); });
  return md5.finish();
}

Digest plane_checksum(const Picture& picture, int cIdx) {
  const int bytes_log2 = picture.format().bit_depth(cIdx) > 8 ? 1 : 0;
  uint32_t sum = 0;
  size_t y = 0;
  write_picture_data(picture, cIdx, [&](std::span<const uint8_t> row) {
    for (size_t i = 0; i < row.size(); ++i) {
      const size_t x = i >> bytes_log2;
      sum += row[i] ^ (x & 0xff) ^ (y & 0xff) ^ (x >> 8) ^ (y >> 8);
    }
    ++y;
  });
  return big_endian(sum, HashType::checksum);
}

}  // namespace

Md5::Md5() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) { start(); }

void Md5::start() {
  require_md5(context_ && EVP_DigestInit_ex(context_.get(), md5_algorithm(), nullptr) == 1);
}

void Md5::update(std::span<const uint8_t> bytes) {
  require_md5(EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()) == 1);
}

Digest Md5::finish() {
  Digest digest(digest_size(HashType::md5));
  require_md5(EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr) == 1);
  start();
  return digest;
}

std::string to_hex(std::span<const uint8_t> bytes) {
  std::string hex;
  for (const uint8_t byte : bytes) hex += fmt::format("{:02x}", byte);
  return hex;
}

Digest plane_crc(const Picture& picture, int cIdx, const Rect& area) {
  // D.3.20 starts at 0xffff, and shifts in two bytes of 0 at the end. Shifting them in first gives the same.
  unsigned crc = 0x1d0f;
  write_plane(picture, cIdx, area, picture.format().bit_depth(cIdx) > 8,
              [&](auto row) { crc = crc_after(crc, row); });
  return big_endian(crc, HashType::crc);
}

Digest plane_hash(const Picture& picture, int cIdx, HashType type) {
  if (type == HashType::md5) return plane_md5(picture, cIdx);
  return type == HashType::crc ? plane_crc(picture, cIdx, picture.format().area())
                               : plane_checksum(picture, cIdx);
}

void check_plane_hash(int cIdx, HashType type, const Digest& actual, const Digest& expected) {
  if (actual != expected)
    invalid("", "the {} of plane {} is {}, but the stream's picture hash says {}",
            std::array{"MD5", "CRC", "checksum"}[static_cast<int>(type)], plane_name(cIdx), to_hex(actual),
            to_hex(expected));
}

}  // namespace bitexact
