// Reads bits from an RBSP, most significant first (7.2 in both standards).
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace bitexact {

[[gnu::cold, gnu::pure]] uint64_t load_across_end(std::span<const uint8_t> bytes, size_t offset) noexcept;

// The eight bytes at `offset` as a big-endian number. Bytes past the end count as 0.
[[gnu::always_inline]] inline uint64_t load_big_endian(std::span<const uint8_t> bytes, size_t offset) {
  if (offset + 8 > bytes.size()) return load_across_end(bytes, offset);
  uint64_t word = 0;
  std::memcpy(&word, bytes.data() + offset, 8);
  return std::endian::native == std::endian::big ? word : __builtin_bswap64(word);
}

class BitReader {
 public:
  explicit BitReader(std::span<const uint8_t> bytes);

  // The next 32 bits, with zeros past the end.
  uint32_t peek() const { return load_big_endian(bytes_, position_ / 8) << (position_ % 8) >> 32; }

  void seek(size_t position) {
    if (position > size()) [[unlikely]]
      throw_overrun();
    position_ = position;
  }

  // 0 to 32 bits.
  uint32_t read(int count) {
    const uint32_t value = uint64_t{peek()} >> (32 - count);
    seek(position_ + count);
    return value;
  }

  // 9.2 in H.265, 9.1 in H.264
  uint32_t read_exp_golomb() {
    const int leadingZeroBits = std::countl_zero(peek());
    seek(position_ + leadingZeroBits);
    if (leadingZeroBits == 32) [[unlikely]]
      throw_long_code();
    return read(leadingZeroBits + 1) - 1;
  }

  size_t position() const { return position_; }
  size_t size() const { return 8 * bytes_.size(); }
  std::span<const uint8_t> bytes() const { return bytes_; }
  bool more_rbsp_data() const { return position_ < last_one_bit_; }

  [[noreturn]] static void throw_overrun();

 private:
  [[noreturn]] static void throw_long_code();

  std::span<const uint8_t> bytes_;
  size_t position_ = 0;
  size_t last_one_bit_ = 0;
};

}  // namespace bitexact
