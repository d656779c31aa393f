// What residual_block( ) is told of a block, whichever way it spells the levels.
#pragma once

#include <cstdint>

namespace bitexact::h264 {

// Table 9-42. Cb and Cr have categories of their own only in 4:4:4.
enum BlockKind { kLumaDc = 0, kLumaAc = 1, kLuma4x4 = 2, kChromaDc = 3, kChromaAc = 4, kLuma8x8 = 5 };

constexpr int block_category(BlockKind kind, int cIdx) {
  if (cIdx == 0 || kind == kChromaDc || kind == kChromaAc) return kind;
  return 2 + 4 * cIdx + (kind == kLuma8x8 ? 3 : kind);
}

struct ResidualBlock {
  int32_t* coeffLevel;  // all 0 for a coder that fills
  int maxNumCoeff;
  int ctxBlockCat;
  int bit_depth;
  bool intra;
  bool field;
};

}  // namespace bitexact::h264
