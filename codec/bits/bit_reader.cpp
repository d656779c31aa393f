#include "codec/bits/bit_reader.h"

#include "codec/bits/error.h"

namespace bitexact {

uint64_t load_across_end(std::span<const uint8_t> bytes, size_t offset) noexcept {
  uint64_t word = 0;
  for (size_t i = offset; i < offset + 8; ++i) word = word << 8 | (i < bytes.size() ? bytes[i] : 0);
  return word;
}

BitReader::BitReader(std::span<const uint8_t> bytes) : bytes_(bytes) {
  size_t end = bytes.size();
  while (end > 0 && bytes[end - 1] == 0) --end;
  if (end > 0) last_one_bit_ = 8 * end - 1 - std::countr_zero(bytes[end - 1]);
}

void BitReader::throw_overrun() {
  invalid("7.2", "the NAL unit ends before its syntax does: is it cut short?");
}

void BitReader::throw_long_code() { invalid("7.2", "an Exp-Golomb code starts with 32 zeros"); }

}  // namespace bitexact
