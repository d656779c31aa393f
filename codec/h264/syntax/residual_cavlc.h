// residual_block_cavlc( )
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

#include "codec/bits/diagnostics.h"
#include "codec/h264/syntax/cavlc_tables.h"
#include "codec/h264/syntax/residual_block.h"

namespace bitexact::h264 {

template <class Coder>
concept ReadsBits = requires(Coder c) {
  c.bit_reader();
};

// ce(v). `at` says which table it is.
template <class Probe, class Coder, class... At>
void ce(Coder& c, const Name& name, int& value, const Range& range, const Vlc& table, At... at) {
  c.element(name, value, range, [&](int v) {
    if constexpr (ReadsBits<Coder>) v = table.value_at(c.bit_reader().peek());
    if (v < 0 || v >= Vlc::kMostValues) invalid("9.2", "the bits of {} are no code word", name.text);
    c.bits(table.word(v).length, table.word(v).bits);
    return Probe::read(probe::kUnsigned, v, at..., v);
  });
}

// The value of coeff_token is the number of its row in Table 9-5.
struct CoeffToken {
  static constexpr CoeffToken of_row(int row) {
    if (row >= 6) return {(row + 6) / 4, (row + 6) % 4};
    return row >= 3 ? CoeffToken{2, row - 3} : row >= 1 ? CoeffToken{1, row - 1} : CoeffToken{0, 0};
  }
  constexpr int row() const {
    return (TotalCoeff >= 3 ? 4 * TotalCoeff - 6 : TotalCoeff * (TotalCoeff + 1) / 2) + TrailingOnes;
  }

  int TotalCoeff;
  int TrailingOnes;
};

constexpr int coeff_token_column(int nC) {
  return nC < 0 ? 3 - nC : nC < 2 ? 0 : nC < 4 ? 1 : nC < 8 ? 2 : 3;
}

// 9.2.2: the least levelCode that a level_prefix stands for.
constexpr int least_level_code(int level_prefix, int suffixLength) {
  if (level_prefix < 15) return level_prefix << suffixLength;
  return (15 << suffixLength) + (suffixLength == 0 ? 15 : 0) + (1 << (level_prefix - 3)) - 4096;
}

// 9.2.2.1, and the suffix. Returns levelCode.
template <class Coder>
int level_code(Coder& c, int levelCode, int suffixLength, int most_level_prefix) {
  constexpr int kLongestPrefix = 25;  // enough for any level of 14-bit video
  int level_prefix = 0;
  if constexpr (!Coder::kFills)
    while (level_prefix < kLongestPrefix && least_level_code(level_prefix + 1, suffixLength) <= levelCode)
      ++level_prefix;
  c.element("level_prefix", level_prefix, harmless({0, most_level_prefix}), [&](int zeros) {
    if constexpr (ReadsBits<Coder>) zeros = std::countl_zero(c.bit_reader().peek() | 1);
    if (zeros > kLongestPrefix) invalid("9.2.2.1", "level_prefix is more than {}", kLongestPrefix);
    c.bits(zeros + 1, 1);
    return zeros;
  });
  const int levelSuffixSize = level_prefix >= 15                        ? level_prefix - 3
                              : level_prefix == 14 && suffixLength == 0 ? 4
                                                                        : suffixLength;
  const int least = least_level_code(level_prefix, suffixLength);
  probe::Modes<probe::kH264, "a CAVLC level", "suffixLength 0..6", "level_prefix 0..16">::reach(
      suffixLength, std::min(level_prefix, 16));
  if (levelSuffixSize == 0) return least;
  int level_suffix = levelCode - least;
  c.u("level_suffix", levelSuffixSize, level_suffix);
  return least + level_suffix;
}

// A block as CAVLC sees it: the levels that are not 0 in falling scan order, and the zeros before each.
struct RunsAndLevels {
  CoeffToken token{0, 0};
  int total_zeros = 0;
  std::array<int, 16> levelVal{};
  std::array<uint8_t, 16> runVal{};
};

inline RunsAndLevels runs_and_levels(const ResidualBlock& block, int step) {
  RunsAndLevels list;
  auto& [TotalCoeff, TrailingOnes] = list.token;
  for (int i = block.maxNumCoeff - 1; i >= 0; --i) {
    const int level = block.coeffLevel[i * step];
    if (level != 0) {
      if (std::abs(level) == 1 && TrailingOnes == TotalCoeff && TrailingOnes < 3) ++TrailingOnes;
      list.levelVal[TotalCoeff++] = level;
    } else if (TotalCoeff > 0) {
      ++list.runVal[TotalCoeff - 1];
      ++list.total_zeros;
    }
  }
  return list;
}

// 9.2.2
template <class Coder>
void cavlc_levels(Coder& c, RunsAndLevels& list, int most_level_prefix) {
  const auto [TotalCoeff, TrailingOnes] = list.token;
  for (int i = 0; i < TrailingOnes; ++i) {
    bool negative = list.levelVal[i] < 0;
    c.u("trailing_ones_sign_flag", 1, negative);
    list.levelVal[i] = with_sign(1, negative);
  }
  int suffixLength = TotalCoeff > 10 && TrailingOnes < 3 ? 1 : 0;
  for (int i = TrailingOnes; i < TotalCoeff; ++i) {
    int& level = list.levelVal[i];
    const int ones_ruled_out = i == TrailingOnes && TrailingOnes < 3 ? 2 : 0;
    const int sent = (level > 0 ? 2 * level - 2 : -2 * level - 1) - ones_ruled_out;
    const int levelCode = level_code(c, sent, suffixLength, most_level_prefix) + ones_ruled_out;
    const int magnitude = (levelCode + 2) >> 1;
    level = with_sign(magnitude, (levelCode & 1) != 0);
    suffixLength = std::max(suffixLength, 1);
    suffixLength += int{magnitude > (3 << (suffixLength - 1))} & int{suffixLength < 6};
  }
}

template <class Coder>
int cavlc_block(Coder& c, const ResidualBlock& block, int step, int nC, int most_level_prefix) {
  RunsAndLevels list = Coder::kFills ? RunsAndLevels{} : runs_and_levels(block, step);
  int coeff_token = list.token.row();
  const int column = coeff_token_column(nC);
  ce<CoeffTokenProbe>(c, "coeff_token", coeff_token, {0, CoeffToken{block.maxNumCoeff, 3}.row()},
                      kCoeffToken[column], column);
  if (coeff_token == 0) return 0;
  list.token = CoeffToken::of_row(coeff_token);
  cavlc_levels(c, list, most_level_prefix);

  // 9.2.3 and 9.2.4
  const int TotalCoeff = list.token.TotalCoeff;
  const Vlc* total_zeros_tables = block.maxNumCoeff == 4   ? kTotalZerosChromaDc420
                                  : block.maxNumCoeff == 8 ? kTotalZerosChromaDc422
                                                           : kTotalZeros;
  int zerosLeft = list.total_zeros;
  if (TotalCoeff < block.maxNumCoeff)
    ce<TotalZerosProbe>(c, "total_zeros", zerosLeft, {0, block.maxNumCoeff - TotalCoeff},
                        total_zeros_tables[TotalCoeff - 1], std::max(-nC, 0), TotalCoeff);
  for (int i = 0; i < TotalCoeff; ++i) {
    block.coeffLevel[(zerosLeft + TotalCoeff - 1 - i) * step] = list.levelVal[i];
    if (zerosLeft == 0 || i == TotalCoeff - 1) continue;
    int run_before = list.runVal[i];
    const int table = std::min(zerosLeft, 7);
    ce<RunBeforeProbe>(c, "run_before", run_before, {0, zerosLeft}, kRunBefore[table - 1], table);
    zerosLeft -= run_before;
  }
  return TotalCoeff;
}

// 7.3.5.3.2. The block's levels are `step` apart. Returns TotalCoeff.
template <class Coder>
int residual_block_cavlc(Coder& coder, const ResidualBlock& block, int step, int nC, int most_level_prefix) {
  int TotalCoeff = 0;
  coder.in_registers(
      [=, &TotalCoeff](Coder& c) { TotalCoeff = cavlc_block(c, block, step, nC, most_level_prefix); });
  return TotalCoeff;
}

}  // namespace bitexact::h264
