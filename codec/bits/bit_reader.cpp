#include "codec/bits/bit_reader.h"

#include "codec/bits/error.h"

namespace bitexact {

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
