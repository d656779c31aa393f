#include "codec/picture/hash.h"

#include <openssl/evp.h>

#include "codec/bits/error.h"
#include "codec/picture/output.h"

namespace bitexact {
namespace {

void require_md5(bool succeeded) {
  if (!succeeded) usage_error("OpenSSL does not provide MD5 on this machine");
}

Digest big_endian(uint32_t value, HashType type) {
  Digest digest;
  for (int i = digest_size(type) - 1; i >= 0; --i) digest.push_back(static_cast<uint8_t>(value >> (8 * i)));
  return digest;
}

// What the eight bits that leave the CRC register do to it.
constexpr std::array<uint16_t, 256> kCrcOfByte = [] {
  std::array<uint16_t, 256> table{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    unsigned crc = byte << 8;
    for (int bit = 0; bit < 8; ++bit) crc = (crc << 1 & 0xffff) ^ (crc >> 15) * 0x1021;
    table[byte] = static_cast<uint16_t>(crc);
  }
  return table;
}();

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

void Md5::start() { require_md5(context_ && EVP_DigestInit_ex(context_.get(), EVP_md5(), nullptr) == 1); }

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
  unsigned crc = 0xffff;
  const auto shift_in = [&](std::span<const uint8_t> bytes) {
    for (const uint8_t byte : bytes) crc = ((crc << 8 & 0xffff) | byte) ^ kCrcOfByte[crc >> 8];
  };
  write_plane(picture, cIdx, area, picture.format().bit_depth(cIdx) > 8, shift_in);
  shift_in(std::array<uint8_t, 2>{});
  return big_endian(crc, HashType::crc);
}

Digest plane_hash(const Picture& picture, int cIdx, HashType type) {
  if (type == HashType::md5) return plane_md5(picture, cIdx);
  return type == HashType::crc ? plane_crc(picture, cIdx, picture.format().area())
                               : plane_checksum(picture, cIdx);
}

void check_plane_hash(const Picture& picture, int cIdx, HashType type, const Digest& expected) {
  const Digest actual = plane_hash(picture, cIdx, type);
  if (actual != expected)
    invalid("", "the {} of plane {} is {}, but the stream's picture hash says {}",
            std::array{"MD5", "CRC", "checksum"}[static_cast<int>(type)], plane_name(cIdx), to_hex(actual),
            to_hex(expected));
}

}  // namespace bitexact
