// The arithmetic decoding engine: 9.3.4.3 in H.265, 9.3.3.2 in H.264.
#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "codec/bits/bit_reader.h"
#include "codec/bits/error.h"
#include "codec/cabac/context.h"

namespace bitexact {

// Reads zeros past the end of its bytes; the caller compares position() with their size.
class CabacDecoder {
 public:
  // 9.3.2.5 in H.265, 9.3.1.2 in H.264
  void start(std::span<const uint8_t> bytes, size_t offset) {
    bytes_ = bytes;
    next_byte_ = offset;
    range_ = 510;
    value_ = 0;
    ahead_ = -9;
    refill();
    if (value_ >= scaled_range())
      invalid("9.3", "the arithmetic decoder starts with an offset of 510 or more");
  }

  // No branch depends on the bin, which a processor cannot predict.
  [[gnu::always_inline]] bool decision(Context& context) {
    const Context before = context;
    const unsigned lps_range = before.lps_range(range_);
    const unsigned mps_range = range_ - lps_range;
    const uint64_t threshold = uint64_t{mps_range} << ahead_;
    const bool lps = value_ >= threshold;
    const uint64_t mask = -uint64_t{lps};
    value_ -= threshold & mask;
    context.update(lps);
    renormalise(mps_range ^ ((mps_range ^ lps_range) & mask));
    return before.valMps() != lps;
  }

  [[gnu::always_inline]] bool bypass() {
    --ahead_;
    const uint64_t threshold = scaled_range();
    const bool bin = value_ >= threshold;
    value_ -= threshold & -uint64_t{bin};
    if (ahead_ < kLeastAhead) [[unlikely]]
      refill();
    return bin;
  }

  // Up to 32 bypass bins, the first in the highest bit. They are the digits of a division.
  uint32_t bypass_bits(int count) {
    if (count <= kLeastAhead) [[likely]]
      return short_bypass_run(count);
    const uint32_t high = short_bypass_run(count - kLeastAhead);
    return high << kLeastAhead | short_bypass_run(kLeastAhead);
  }

  // After a 1 the engine must be started again.
  bool terminate() {
    range_ -= 2;
    if (value_ >= scaled_range()) return true;
    renormalise(range_);
    return false;
  }

  // 9.3.4.3.6 in H.265
  void align() {
    range_ = 256;
    if (value_ >= scaled_range())
      invalid("9.3.4.3.6", "the arithmetic decoder's offset exceeds the aligned range");
  }

  // How many bits the standard's engine would have read, counted from the start of the bytes.
  size_t position() const { return 8 * next_byte_ - ahead_; }
  unsigned range() const { return range_; }

 private:
  static constexpr int kLeastAhead = 16;

  uint64_t scaled_range() const { return uint64_t{range_} << ahead_; }

  [[gnu::always_inline]] void renormalise(unsigned range) {
    const int shift = __builtin_clz(range) - 23;
    range_ = range << shift;
    ahead_ -= shift;
    if (ahead_ < kLeastAhead) [[unlikely]]
      refill();
  }

  uint32_t short_bypass_run(int count) {
    ahead_ -= count;
    const uint32_t bins = static_cast<uint32_t>(value_ >> ahead_) / range_;
    value_ -= bins * scaled_range();
    if (ahead_ < kLeastAhead) refill();
    return bins;
  }

  [[gnu::always_inline]] void refill() {
    value_ = value_ << 32 | load_big_endian(bytes_, next_byte_) >> 32;
    next_byte_ += 4;
    ahead_ += 32;
  }

  uint64_t value_ = 0;  // ivlOffset, followed by `ahead_` bits that the standard's engine has yet to read
  unsigned range_ = 0;  // ivlCurrRange
  int ahead_ = 0;
  size_t next_byte_ = 0;
  std::span<const uint8_t> bytes_;
};

}  // namespace bitexact
