// The binarisations (9.3.2) and contexts (9.3.3.1) of the macroblock layer, outside the residual. Each
// function takes the value that a writer would send, and returns the value that was coded.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>

#include "codec/cabac/binarisation.h"
#include "codec/h264/syntax/slice_state.h"

namespace bitexact::h264::ae {

// Table 9-36. The contexts are those of: I_NxN, luma AC, chroma, chroma AC, and the two bits of the mode.
template <class Coder>
int intra_mb_type(Coder& c, int value, const std::array<int, 6>& ctxIdx) {
  if (!c.bin(ctxIdx[0], value != kINxN)) return kINxN;
  if (c.terminate(value == kIPcm)) return kIPcm;
  const int rest = value - 1;
  int type = c.bin(ctxIdx[1], rest >= 12) ? 13 : 1;
  if (c.bin(ctxIdx[2], rest % 12 >= 4)) type += c.bin(ctxIdx[3], rest % 12 >= 8) ? 8 : 4;
  if (c.bin(ctxIdx[4], (rest & 2) != 0)) type += 2;
  return type + c.bin(ctxIdx[5], (rest & 1) != 0);
}

// Table 9-37
template <class Coder>
int p_mb_type(Coder& c, int value) {
  if (value == kP8x8ref0) invalid("9.3.2.5", "CABAC has no bin string for P_8x8ref0");
  if (c.bin(14, value >= 5)) return 5 + intra_mb_type(c, value - 5, {17, 18, 19, 19, 20, 20});
  if (c.bin(15, value == 1 || value == 2)) return c.bin(17, value == 1) ? 1 : 2;
  return c.bin(16, value == kP8x8) ? kP8x8 : 0;
}

template <class Coder>
int b_mb_type(Coder& c, int value, int ctxIdxInc) {
  if (!c.bin(27 + ctxIdxInc, value != kBDirect16x16)) return kBDirect16x16;
  if (!c.bin(30, value > 2)) return 1 + c.bin(32, value == 2);
  // The next four bins, as a number.
  const int sent = value > kB8x8    ? 13
                   : value == kB8x8 ? 15
                   : value == 11    ? 14
                   : value < 11     ? value - 3
                                    : (value + 4) / 2;
  int bins = 0;
  for (int bit = 3; bit >= 0; --bit) bins |= c.bin(bit == 3 ? 31 : 32, (sent >> bit & 1) != 0) << bit;
  if (bins < 8) return bins + 3;
  if (bins == 13) return 23 + intra_mb_type(c, value - 23, {32, 33, 34, 34, 35, 35});
  if (bins > 13) return bins == 14 ? 11 : kB8x8;
  return 2 * bins - 4 + c.bin(32, value % 2 == 1);
}

// 9.3.3.1.1.3
template <class Coder>
int mb_type(Coder& c, const SliceState& s, int value) {
  if (s.type == SliceType::P) return p_mb_type(c, value);
  const int ctxIdxInc = s.left().mb_type_term + s.above().mb_type_term;
  if (s.type == SliceType::B) return b_mb_type(c, value, ctxIdxInc);
  return intra_mb_type(c, value, {3 + ctxIdxInc, 6, 7, 8, 9, 10});
}

// Table 9-38
template <class Coder>
int sub_mb_type(Coder& c, const SliceState& s, int value) {
  if (s.type == SliceType::P) {
    if (c.bin(21, value == 0)) return 0;
    if (!c.bin(22, value != 1)) return 1;
    return c.bin(23, value == 2) ? 2 : 3;
  }
  if (!c.bin(36, value != 0)) return 0;
  if (!c.bin(37, value > 2)) return 1 + c.bin(39, value == 2);
  int type = 3;
  if (c.bin(38, value >= 7)) {
    if (c.bin(39, value >= 11)) return 11 + c.bin(39, value == 12);
    type = 7;
  }
  if (c.bin(39, value - type >= 2)) type += 2;
  return type + c.bin(39, value > type);
}

template <class Coder>
int rem_intra_pred_mode(Coder& c, int value) {
  int mode = 0;
  for (int bit = 0; bit < 3; ++bit) mode |= c.bin(69, (value >> bit & 1) != 0) << bit;
  return mode;
}

// 9.3.3.1.1.8
template <class Coder>
int intra_chroma_pred_mode(Coder& c, const SliceState& s, int value) {
  const int first = 64 + s.left().intra_chroma_pred_mode_term + s.above().intra_chroma_pred_mode_term;
  return truncated_unary(c, value, 3, [&](int binIdx) { return binIdx == 0 ? first : 67; });
}

// Unary codes have no bound of their own. This one lies past the range of every element that has one.
inline constexpr int kLongestUnary = 128;

// 9.3.3.1.1.6
template <class Coder>
int ref_idx(Coder& c, SliceState& s, int X, const Rect& area, int value) {
  const auto term = [&](const SliceState::Block& block) {
    return block.mb->ref_idx[X][quadrant(block.x, block.y)] > (block.mb->field && !s.cursor.field ? 1 : 0);
  };
  const int first = 54 + term(s.left_of(area.x, area.y)) + 2 * term(s.above_of(area.x, area.y));
  const int coded = truncated_unary(c, value, kLongestUnary, [&](int binIdx) {
    return binIdx == 0 ? first : binIdx == 1 ? 58 : 59;
  });
  fill_area<2>(s.current->ref_idx[X], area, static_cast<uint8_t>(coded));
  return coded;
}

// 9.3.3.1.1.7, and UEG3 of 9.3.2.3
template <class Coder>
int mvd(Coder& c, SliceState& s, int X, const Rect& area, int compIdx, int value) {
  const auto absMvdComp = [&](const SliceState::Block& block) {
    const int size = block.mb->abs_mvd[X][compIdx][block.index()];
    if (compIdx == 0 || block.mb->field == s.cursor.field) return size;
    return block.mb->field ? size * 2 : size / 2;
  };
  const int sum = absMvdComp(s.left_of(area.x, area.y)) + absMvdComp(s.above_of(area.x, area.y));
  const int ctxIdxOffset = compIdx == 0 ? 40 : 47;
  int size = truncated_unary(c, std::abs(value), 9, [&](int binIdx) {
    return ctxIdxOffset + (binIdx == 0 ? (sum > 2) + (sum > 32) : std::min(binIdx + 2, 6));
  });
  if (size == 0) return 0;
  if (size == 9) size += bypass_exp_golomb(c, std::abs(value) - 9, 3);
  fill_area<4>(s.current->abs_mvd[X][compIdx], area, static_cast<uint8_t>(std::min(size, 255)));
  return with_sign(size, c.bypass(value < 0));
}

// 9.3.2.6 and 9.3.3.1.1.4
template <class Coder>
int coded_block_pattern(Coder& c, SliceState& s, int value) {
  uint8_t& pattern = s.current->coded_block_pattern;
  const auto empty = [](const SliceState::Block& block) {
    return (block.mb->coded_block_pattern >> quadrant(block.x, block.y) & 1) == 0;
  };
  for (int i8x8 = 0; i8x8 < 4; ++i8x8) {
    const int x = 2 * (i8x8 % 2);
    const int y = 2 * (i8x8 / 2);
    pattern |= c.bin(73 + empty(s.left_of(x, y)) + 2 * empty(s.above_of(x, y)), (value >> i8x8 & 1) != 0)
               << i8x8;
  }
  if (!s.sps->subsampled_chroma()) return pattern;
  const int left = s.left().coded_block_pattern / 16;
  const int above = s.above().coded_block_pattern / 16;
  return pattern + 16 * truncated_unary(c, value / 16, 2, [&](int binIdx) {
                     return 77 + 4 * binIdx + (left > binIdx) + 2 * (above > binIdx);
                   });
}

// 9.3.2.7 and 9.3.3.1.1.5
template <class Coder>
int mb_qp_delta(Coder& c, const SliceState& s, int value) {
  const int codeNum =
      truncated_unary(c, value > 0 ? 2 * value - 1 : -2 * value, kLongestUnary, [&](int binIdx) {
        return binIdx == 0 ? 60 + s.cursor.qp_changed : binIdx == 1 ? 62 : 63;
      });
  return codeNum % 2 == 1 ? (codeNum + 1) / 2 : -codeNum / 2;
}

}  // namespace bitexact::h264::ae
