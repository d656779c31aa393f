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
    range_ = 510 * kUnit;
    value_ = 0;
    ahead_ = -9;
    refill();
    if (value_ >= range_) invalid("9.3", "the arithmetic decoder starts with an offset of 510 or more");
  }

  // No branch depends on the bin, which a processor cannot predict.
  [[gnu::always_inline]] bool decision(Context& context) {
    const Context before = context;
    const auto [ivlLpsRange, lps_shift] = before.lps_range(range_ >> (kPoint + 6) & 3);
    const uint64_t lps_range = ivlLpsRange * kUnit;
    const uint64_t mps_range = range_ - lps_range;
    // Only a typo in the table can leave less than 128.
    const uint64_t mps_shift = probe::kOn ? std::countl_zero(mps_range) - 1 : (mps_range >> (kPoint + 8)) ^ 1;
    const uint64_t mps = static_cast<int64_t>(value_ - mps_range) >> 63;  // all ones or none
    value_ -= mps_range & ~mps;
    range_ = lps_range ^ ((lps_range ^ mps_range) & mps);
    context.update(mps == 0);
    renormalise(lps_shift ^ ((lps_shift ^ mps_shift) & mps));
    return before.valMps() == (mps & 1);
  }

  [[gnu::always_inline]] bool bypass() {
    const uint64_t zero = static_cast<int64_t>(2 * value_ - range_) >> 63;
    value_ = 2 * value_ - (range_ & ~zero);
    consume(1);
    return zero == 0;
  }

  // Up to 32 bypass bins, the first in the highest bit. They are the digits of a division.
  [[gnu::always_inline]] uint32_t bypass_bits(int count) {
    uint32_t high = 0;
    if (count > kLeastAhead) [[unlikely]] {
      high = short_bypass_run(count - kLeastAhead) << kLeastAhead;
      count = kLeastAhead;
    }
    return high | short_bypass_run(count);
  }

  // After a 1 the engine must be started again.
  bool terminate() {
    range_ -= 2 * kUnit;
    if (value_ >= range_) return true;
    renormalise(range() < 256);
    return false;
  }

  // 9.3.4.3.6 in H.265
  void align() {
    range_ = 256 * kUnit;
    if (value_ >= range_) invalid("9.3.4.3.6", "the arithmetic decoder's offset exceeds the aligned range");
  }

  // How many bits the standard's engine would have read, counted from the start of the bytes.
  size_t position() const { return 8 * next_byte_ - ahead_; }
  unsigned range() const { return range_ >> kPoint; }

 private:
  // The standard's two registers lie above this bit, which leaves one for a bypass bin's shift.
  static constexpr int kPoint = 54;
  static constexpr uint64_t kUnit = uint64_t{1} << kPoint;
  static constexpr int kLeastAhead = 16;

  [[gnu::always_inline]] void renormalise(unsigned shift) {
    range_ <<= shift;
    value_ <<= shift;
    consume(static_cast<int>(shift));
  }

  [[gnu::always_inline]] uint32_t short_bypass_run(int count) {
    const uint32_t bins = static_cast<uint32_t>(value_ >> (kPoint - count)) / range();
    value_ = (value_ << count) - bins * range_;
    consume(count);
    return bins;
  }

  [[gnu::always_inline]] void consume(int bits) {
    ahead_ -= bits;
    if (ahead_ < kLeastAhead) [[unlikely]]
      refill();
  }

  [[gnu::always_inline]] void refill() {
    value_ |= load_big_endian(bytes_, next_byte_) >> 32 << (kPoint - 32 - ahead_);
    next_byte_ += 4;
    ahead_ += 32;
  }

  uint64_t value_ = 0;  // ivlOffset, followed by `ahead_` bits that the standard's engine has yet to read
  uint64_t range_ = 0;  // ivlCurrRange
  int ahead_ = 0;
  size_t next_byte_ = 0;
  std::span<const uint8_t> bytes_;
};

}  // namespace bitexact
