// residual_block_cabac( ), in the steps that it is made of.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>

#include "codec/bits/diagnostics.h"
#include "codec/bits/probe.h"
#include "codec/cabac/binarisation.h"
#include "codec/h264/syntax/residual_block.h"

namespace bitexact::h264 {

// Tables 9-34 and 9-40: ctxIdxOffset + ctxIdxBlockCatOffset. Pairs are for frame and field macroblocks.
struct CategoryContexts {
  int16_t coded_block_flag;
  int16_t significant_coeff_flag[2];
  int16_t last_significant_coeff_flag[2];
  int16_t coeff_abs_level_minus1;
};
inline constexpr CategoryContexts kCategoryContexts[14] = {
    {85, {105, 277}, {166, 338}, 227},   {89, {120, 292}, {181, 353}, 237},
    {93, {134, 306}, {195, 367}, 247},   {97, {149, 321}, {210, 382}, 257},
    {101, {152, 324}, {213, 385}, 266},  {1012, {402, 436}, {417, 451}, 426},
    {460, {484, 776}, {572, 864}, 952},  {464, {499, 791}, {587, 879}, 962},
    {468, {513, 805}, {601, 893}, 972},  {1016, {660, 675}, {690, 699}, 708},
    {472, {528, 820}, {616, 908}, 982},  {476, {543, 835}, {631, 923}, 992},
    {480, {557, 849}, {645, 937}, 1002}, {1020, {718, 733}, {748, 757}, 766}};

using CategoryProbe = probe::Table<probe::kH264, "first ctxIdx", "ctxBlockCat 0..13",
                                   "coded_block_flag|coeff_abs_level_minus1|significant in a "
                                   "frame|significant in a field|last in a frame|last in a field">;

// 9.3.3.1.3: ctxIdxInc by scan position. Table 9-43 has a column for frames and one for fields.
inline constexpr uint8_t kSignificance4x4[15] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14};
inline constexpr uint8_t kSignificanceChromaDc422[7] = {0, 0, 1, 1, 2, 2, 2};
inline constexpr uint8_t kSignificant8x8[2][63] = {
    {0,  1,  2, 3, 4, 5,  5,  4,  4,  3, 3, 4,  4,  4,  5,  5,  4,  4,  4,  4,  3,
     3,  6,  7, 7, 7, 8,  9,  10, 9,  8, 7, 7,  6,  11, 12, 13, 11, 6,  7,  8,  9,
     14, 10, 9, 8, 6, 11, 12, 13, 11, 6, 9, 14, 10, 9,  11, 12, 13, 11, 14, 10, 12},
    {0,  1,  1,  2,  2,  3,  3,  4,  5,  6,  7,  7,  7, 8,  4,  5,  6,  9,  10, 10, 8,
     11, 12, 11, 9,  9,  10, 10, 8,  11, 12, 11, 9,  9, 10, 10, 8,  11, 12, 11, 9,  9,
     10, 10, 8,  13, 13, 9,  9,  10, 10, 8,  13, 13, 9, 9,  10, 10, 14, 14, 14, 14, 14}};
inline constexpr uint8_t kLast8x8[63] = {0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2,
                                         2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4,
                                         4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 8, 8, 8};

using Significance8x8Probe =
    probe::Table<probe::kH264, "ctxIdxInc in 8x8 blocks",
                 "significant in a frame|significant in a field|last", "levelListIdx 0..62">;

// The ctxIdxInc of a coded_block_flag that is absent, and inferred to be 1.
inline constexpr int kCodedBlockFlagInferred = -1;

// The scan positions of the levels that are not 0, in rising order.
struct SignificanceMap {
  int count = 0;
  std::array<uint8_t, 64> positions;
};

// Codes coded_block_flag and the significance map.
template <class Coder>
[[gnu::always_inline]] inline void significance_map(Coder& c, const ResidualBlock& block,
                                                    int coded_block_flag_inc, SignificanceMap& map) {
  const CategoryContexts& contexts = kCategoryContexts[block.ctxBlockCat];
  const auto offset = [&](int entry, int column) {
    return CategoryProbe::read(probe::kUnsigned, entry, block.ctxBlockCat, column);
  };
  int last = Coder::kFills ? -1 : block.maxNumCoeff - 1;
  while (last >= 0 && block.coeffLevel[last] == 0) --last;
  bool coded_block_flag = Coder::kFills || last >= 0;
  if (coded_block_flag_inc != kCodedBlockFlagInferred)
    c.ae_flag("coded_block_flag", coded_block_flag,
              offset(contexts.coded_block_flag, 0) + coded_block_flag_inc);
  else if (!coded_block_flag)
    invalid("7.4.5.3.3", "CABAC cannot send an empty 8x8 block whose bit of coded_block_pattern is 1");
  if (!coded_block_flag) return;

  const uint8_t* shared_inc = block.maxNumCoeff == 8 ? kSignificanceChromaDc422 : kSignificance4x4;
  const uint8_t* significant_inc = block.maxNumCoeff == 64 ? kSignificant8x8[block.field] : shared_inc;
  const uint8_t* last_inc = block.maxNumCoeff == 64 ? kLast8x8 : shared_inc;
  const int significant_offset = offset(contexts.significant_coeff_flag[block.field], 2 + block.field);
  const int last_offset = offset(contexts.last_significant_coeff_flag[block.field], 4 + block.field);
  const auto inc = [&](const uint8_t* table, int column, int i) {
    return Significance8x8Probe::read(probe::kUnsigned, table[i], block.maxNumCoeff == 64 ? column : -1, i);
  };
  int i = 0;
  int count = 0;
  for (; i < block.maxNumCoeff - 1; ++i) {
    bool significant = block.coeffLevel[i] != 0;
    c.ae_flag({"significant_coeff_flag", i}, significant,
              significant_offset + inc(significant_inc, block.field, i));
    if (!significant) continue;
    bool is_last = i == last;
    c.ae_flag({"last_significant_coeff_flag", i}, is_last, last_offset + inc(last_inc, 2, i));
    if (is_last) break;
    map.positions[count++] = i;
  }
  map.positions[count] = i;
  map.count = count + 1;
}

// Codes the magnitudes of a block, which must come in falling scan order: 9.3.2.3 and 9.3.3.1.3.
class Magnitudes {
 public:
  explicit Magnitudes(const ResidualBlock& block)
      : category_(block.ctxBlockCat),
        offset_(CategoryProbe::fetch(probe::kUnsigned, kCategoryContexts[category_].coeff_abs_level_minus1,
                                     category_, 1)),
        most_greater_(block.ctxBlockCat == kChromaDc ? 3 : 4),
        largest_(1 << (7 + block.bit_depth)) {}

  template <class Coder>
  [[gnu::always_inline]] int code(Coder& c, int position, int magnitude) {
    const int first = offset_ + (numDecodAbsLevelGt1_ != 0 ? 0 : std::min(4, 1 + numDecodAbsLevelEq1_));
    const int later = offset_ + 5 + std::min(most_greater_, numDecodAbsLevelGt1_);
    CategoryProbe::reach(category_, 1);
    int minus1 = magnitude - 1;
    c.element(
        {"coeff_abs_level_minus1", position}, minus1,
        {0, largest_ - 1}, [&](int value) __attribute__((always_inline)) {
          if (!c.bin(first, value > 0)) return 0;
          const int prefix = 1 + truncated_unary(c, value - 1, 13, [&](int) { return later; });
          return prefix < 14 ? prefix : 14 + bypass_exp_golomb(c, value - 14, 0);
        });
    numDecodAbsLevelEq1_ += minus1 == 0;
    numDecodAbsLevelGt1_ += minus1 != 0;
    return minus1 + 1;
  }

 private:
  int category_;
  int offset_;
  int most_greater_;
  int largest_;
  int numDecodAbsLevelEq1_ = 0;
  int numDecodAbsLevelGt1_ = 0;
};

// 7.3.5.3.3. Returns how many levels are not 0.
template <class Coder>
int residual_block_cabac(Coder& coder, const ResidualBlock& block, int coded_block_flag_inc) {
  SignificanceMap map;
  coder.in_registers([&, block](Coder& c) {
    significance_map(c, block, coded_block_flag_inc, map);
    Magnitudes magnitudes(block);
    for (int n = map.count - 1; n >= 0; --n) {
      const int i = map.positions[n];
      int32_t& level = block.coeffLevel[i];
      const int magnitude = magnitudes.code(c, i, std::abs(level));
      bool negative = level < 0;
      c.ae_bypass_flag({"coeff_sign_flag", i}, negative);
      level = with_sign(magnitude, negative);
    }
  });
  return map.count;
}

}  // namespace bitexact::h264
