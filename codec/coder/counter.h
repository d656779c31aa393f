// The coder that prices records: it adapts its contexts as a Writer does, but only adds up what the bins
// would cost. It checks no range.
#pragma once

#include <array>
#include <cstdint>

#include "codec/coder/coder.h"

namespace bitexact {

// A number of bits, in units of 1 / kBit.
using Rate = int64_t;
inline constexpr Rate kBit = 1 << 12;

// The rate of an event whose probability is part / whole. In integers, to be the same on every compiler.
constexpr Rate information(uint32_t part, uint32_t whole) {
  constexpr int kPoint = 24;
  uint64_t ratio = (uint64_t{whole} << kPoint) / part;
  Rate rate = 0;
  for (Rate weight = kBit; weight > 0; weight /= 2, ratio = ratio * ratio >> kPoint)
    for (; ratio >= uint64_t{2} << kPoint; ratio /= 2) rate += weight;
  return rate;
}

class Counter : public CoderBase<Counter> {
 public:
  static constexpr bool kFills = false;

  using CoderBase::CoderBase;

  template <class T, class Binarisation>
  [[gnu::always_inline]] void element(const Name& /*name*/, T& value, const Range& /*range*/,
                                      Binarisation binarisation) {
    binarisation(value);
  }

  uint32_t bits(int count, uint32_t value) {
    rate_ += count * kBit;
    return value;
  }
  uint32_t exp_golomb(uint32_t codeNum) { return bits(2 * floor_log2(codeNum + 1) + 1, codeNum); }
  static bool byte_aligned() { return true; }
  static bool more_rbsp_data(bool planned) { return planned; }

  static void start_cabac() {}
  bool bin(int ctxIdx, bool bin) {
    Context& variable = context(ctxIdx);
    const bool lps = bin != variable.valMps();
    rate_ += kBinRates[variable.pStateIdx()][lps];
    variable.update(lps);
    return bin;
  }
  bool bypass(bool bin) {
    rate_ += kBit;
    return bin;
  }
  uint32_t bypass_bits(int count, uint32_t value) {
    return bits(count, value & static_cast<uint32_t>(unsigned_range(count).max));
  }
  // A 1 flushes the engine, and half a byte of alignment follows on average.
  bool terminate(bool bin) {
    rate_ += bin ? 13 * kBit : kBit / 128;
    return bin;
  }
  static void align_bypass() {}

  // The limits on bits for each block are for a Writer to check.
  static size_t position() { return 0; }
  Rate rate() const { return rate_; }

 private:
  // By pStateIdx, for the more and the less probable symbol: the mean over the four quarters of the range.
  static constexpr auto kBinRates = [] {
    std::array<std::array<uint16_t, 2>, 64> rates{};
    for (int pStateIdx = 0; pStateIdx < 64; ++pStateIdx) {
      for (uint32_t qRangeIdx = 0; qRangeIdx < 4; ++qRangeIdx) {
        const uint32_t range = 288 + 64 * qRangeIdx;
        const uint32_t lps_range = kRangeTabLps[pStateIdx][qRangeIdx];
        rates[pStateIdx][0] += information(range - lps_range, range) / 4;
        rates[pStateIdx][1] += information(lps_range, range) / 4;
      }
    }
    return rates;
  }();

  Rate rate_ = 0;
};

}  // namespace bitexact
