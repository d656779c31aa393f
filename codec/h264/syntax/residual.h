// residual( ): the blocks of a macroblock, and what their neighbours say of each.
#pragma once

#include "codec/h264/syntax/residual_cabac.h"
#include "codec/h264/syntax/residual_cavlc.h"
#include "codec/h264/syntax/slice_state.h"
#include "codec/h264/variants/variant_block.h"

namespace bitexact::h264 {

// The numbers of levels in the blocks to the left and above, or CodedMb::kNoBlock.
struct NeighbourCounts {
  // 9.2.1
  int nC() const {
    if (nA == CodedMb::kNoBlock) return nB == CodedMb::kNoBlock ? 0 : nB;
    return nB == CodedMb::kNoBlock ? nA : (nA + nB + 1) >> 1;
  }
  // 9.3.3.1.1.9
  int coded_block_flag_inc(bool intra) const {
    const auto term = [&](int n) { return n == CodedMb::kNoBlock ? intra : n != 0; };
    return term(nA) + 2 * term(nB);
  }

  int nA;
  int nB;
};

[[gnu::always_inline]] inline NeighbourCounts neighbour_counts(const SliceState& s, BlockKind kind, int cIdx,
                                                               int x, int y) {
  if (s.cabac && (kind == kLumaDc || kind == kChromaDc))
    return {s.left().total_coeff[cIdx][CodedMb::kDc], s.above().total_coeff[cIdx][CodedMb::kDc]};
  const auto count = [&](const SliceState::Block& block) {
    const CodedMb& mb = *block.mb;
    // An 8x8 block takes no notice of 4x4 blocks.
    const bool ignored = kind == kLuma8x8 && &mb != s.current && &mb != &CodedMb::kUnavailable && !mb.pcm &&
                         !mb.transform_size_8x8_flag;
    return ignored ? 0 : mb.total_coeff[cIdx][block.index()];
  };
  const int columns = kind == kChromaAc ? 2 : 4;
  const int rows = kind == kChromaAc ? s.sps->mb_height(1) / 4 : 4;
  return {count(s.left_of(x, y, columns, rows)), count(s.above_of(x, y, rows))};
}

// residual_block( ) for the block at (x, y). Returns whether it has levels.
template <BlockKind kind, class Coder>
bool residual_block(Coder& c, SliceState& s, const Macroblock& mb, int cIdx, int x, int y,
                    std::span<int32_t> coeffLevel) {
  const int maxNumCoeff = static_cast<int>(coeffLevel.size());
  const ResidualBlock block{coeffLevel.data(),     maxNumCoeff, block_category(kind, cIdx),
                            s.sps->BitDepth(cIdx), mb.intra(),  s.cursor.field};
  int count = 0;
  if (s.cabac) {
    const bool inferred = kind == kLuma8x8 && s.sps->ChromaArrayType() != 3;
    const int inc = inferred ? kCodedBlockFlagInferred
                             : neighbour_counts(s, kind, cIdx, x, y).coded_block_flag_inc(block.intra);
    count = s.variant ? variant_block(c, *s.slice, mb.QPY, block, inc) : residual_block_cabac(c, block, inc);
  } else {
    const int nC = kind == kChromaDc ? -maxNumCoeff / 4 : neighbour_counts(s, kind, cIdx, x, y).nC();
    count = residual_block_cavlc(c, block, kind == kLuma4x4 && mb.transform_size_8x8_flag ? 4 : 1, nC,
                                 s.high_tools ? 11 + block.bit_depth : 15);
  }
  uint8_t* total_coeff =
      &s.current->total_coeff[cIdx][kind == kLumaDc || kind == kChromaDc ? CodedMb::kDc : 4 * y + x];
  total_coeff[0] = count;
  if (kind == kLuma8x8) total_coeff[1] = total_coeff[4] = total_coeff[5] = count;
  return count > 0;
}

// 7.3.5.3.1
template <class Coder>
void residual_luma(Coder& c, SliceState& s, Macroblock& mb, int cIdx) {
  Levels& levels = mb.levels[cIdx];
  const bool intra_16x16 = mb.prediction == Prediction::intra_16x16;
  if (intra_16x16) levels.dc_coded = residual_block<kLumaDc>(c, s, mb, cIdx, 0, 0, levels.dc);
  for (int blkIdx = 0; blkIdx < 16; ++blkIdx) {
    if ((mb.coded_block_pattern >> (blkIdx / 4) & 1) == 0) continue;
    const int x = block_x(blkIdx);
    const int y = block_y(blkIdx);
    const int i4x4 = blkIdx % 4;
    if (intra_16x16) {
      levels.coded |= residual_block<kLumaAc>(c, s, mb, cIdx, x, y, {levels.block(blkIdx) + 1, 15}) << blkIdx;
    } else if (!mb.transform_size_8x8_flag) {
      levels.coded |= residual_block<kLuma4x4>(c, s, mb, cIdx, x, y, {levels.block(blkIdx), 16}) << blkIdx;
    } else if (!s.cabac) {  // CAVLC deals the levels out to four blocks
      if (residual_block<kLuma4x4>(c, s, mb, cIdx, x, y, {levels.block(blkIdx - i4x4) + i4x4, 16}))
        levels.coded |= 15 << (blkIdx - i4x4);
    } else if (i4x4 == 0) {
      if (residual_block<kLuma8x8>(c, s, mb, cIdx, x, y, {levels.block(blkIdx), 64}))
        levels.coded |= 15 << blkIdx;
    }
  }
}

// 7.3.5.3
template <class Coder>
void residual(Coder& c, SliceState& s, Macroblock& mb) {
  const Clause clause(c, s.cabac ? "7.4.5.3.3" : "7.4.5.3.2");
  for (int cIdx = 0; cIdx < s.sps->luma_like_components(); ++cIdx) residual_luma(c, s, mb, cIdx);
  const int blocks = s.sps->mb_height(1) / 2;
  for (int cIdx = 1; cIdx < 3 && mb.CodedBlockPatternChroma() > 0; ++cIdx) {
    Levels& levels = mb.levels[cIdx];
    levels.dc_coded = residual_block<kChromaDc>(c, s, mb, cIdx, 0, 0, std::span(levels.dc).first(blocks));
  }
  for (int cIdx = 1; cIdx < 3 && mb.CodedBlockPatternChroma() == 2; ++cIdx) {
    Levels& levels = mb.levels[cIdx];
    for (int i = 0; i < blocks; ++i)
      levels.coded |= residual_block<kChromaAc>(c, s, mb, cIdx, i % 2, i / 2, {levels.block(i) + 1, 15}) << i;
  }
}

}  // namespace bitexact::h264
