// The code tables of CAVLC.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string_view>

#include "codec/bits/probe.h"

namespace bitexact::h264 {

// A variable-length code for the values from 0 up.
class Vlc {
 public:
  static constexpr int kMostValues = 62;

  struct Word {
    uint8_t length = 0;
    uint8_t bits = 0;  // all others are leading zeros
  };

  // The code words of the values in turn, with a space between them.
  constexpr explicit Vlc(std::string_view words) {
    int count = 1;
    for (const char digit : words) {
      if (digit == ' ') {
        ++count;
        continue;
      }
      Word& word = words_[count - 1];
      ++word.length;
      word.bits = 2 * word.bits + (digit - '0');
    }
    values_.fill(-1);
    for (int value = 0; value < count; ++value) enter(value);
  }

  constexpr Word word(int value) const { return words_[value]; }
  // The value whose code word the 32 bits start with, or -1.
  constexpr int value_at(uint32_t bits) const { return values_[slot(bits)]; }

 private:
  static constexpr int kMostZeros = 15;
  static constexpr int kTail = 6;  // no word has more bits after its leading zeros

  static constexpr int slot(uint32_t bits) {
    const int zeros = std::countl_zero(bits | 0x80000000 >> kMostZeros);
    return zeros << kTail | static_cast<int>(bits << zeros >> (32 - kTail));
  }

  constexpr void enter(int value) {
    const Word word = words_[value];
    const uint32_t lowest = uint32_t{word.bits} << (32 - word.length);
    const int first = slot(lowest);
    const int last = slot(lowest | ~0U >> word.length);
    // Every slot from its own length on belongs to a word of zeros.
    const int from = word.bits == 0 ? word.length << kTail : first;
    const int to = word.bits == 0 ? static_cast<int>(values_.size()) - 1 : last;
    for (int i = from; i <= to; ++i) values_[i] = static_cast<int8_t>(value);
  }

  std::array<Word, kMostValues> words_{};
  std::array<int8_t, (kMostZeros + 1) << kTail> values_{};
};

// Table 9-5, by column. A value is the number of a row.
extern const Vlc kCoeffToken[6];
// Tables 9-7 to 9-9, by tzVlcIndex - 1.
extern const Vlc kTotalZeros[15];
extern const Vlc kTotalZerosChromaDc420[3];
extern const Vlc kTotalZerosChromaDc422[7];
// Table 9-10, by zerosLeft - 1.
extern const Vlc kRunBefore[7];

// The value that each code word stands for.
using CoeffTokenProbe =
    probe::Table<probe::kH264, "coeff_token",
                 "nC 0 to 1|nC 2 to 3|nC 4 to 7|nC from 8|chroma DC 4:2:0|chroma DC 4:2:2", "row 0..61">;
using TotalZerosProbe = probe::Table<probe::kH264, "total_zeros", "4x4|chroma DC 4:2:0|chroma DC 4:2:2",
                                     "tzVlcIndex 1..15", "value 0..15">;
using RunBeforeProbe = probe::Table<probe::kH264, "run_before", "zerosLeft 1..7", "value 0..14">;

// Table 9-4: by whether chroma is subsampled, whether the macroblock is inter, and codeNum.
extern const uint8_t kCodedBlockPattern[2][2][48];
using CodedBlockPatternProbe = probe::Table<probe::kH264, "coded_block_pattern", "4:0:0 or 4:4:4|subsampled",
                                            "intra|inter", "codeNum 0..47">;

}  // namespace bitexact::h264
