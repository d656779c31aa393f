// How strongly the deblocking filter treats an edge (8.7.2.1).
#pragma once

#include <bit>
#include <cstdlib>

#include "codec/h264/decode/frame.h"
#include "codec/h264/kernels/kernels.h"
#include "codec/h264/syntax/macroblock.h"

namespace bitexact::h264 {

// Of two blocks of inter macroblocks, given by their raster positions. No branch depends on the vectors.
[[gnu::always_inline]] inline bool motion_differs(const DecodedMb& p, int p_block, const DecodedMb& q,
                                                  int q_block) {
  const int p8 = quadrant(p_block & 3, p_block >> 2);
  const int q8 = quadrant(q_block & 3, q_block >> 2);
  const unsigned most_y = q.field ? 1 : 3;
  const auto unlike = [&](int p_list, int q_list) {
    const Mv a = p.mv[p_list][p_block];
    const Mv b = q.mv[q_list][q_block];
    return int{p.ref_picture[p_list][p8] != q.ref_picture[q_list][q8]} | int{a.x - b.x + 3U > 6} |
           int{a.y - b.y + most_y > 2 * most_y};
  };
  const int straight = unlike(0, 0) | unlike(1, 1);
  // The lists may hold the same pictures the other way round, though they seldom do.
  if (p.ref_picture[0][p8] == q.ref_picture[1][q8]) [[unlikely]]
    return (straight & (unlike(0, 1) | unlike(1, 0))) != 0;
  return straight != 0;
}

// The edge before column or row `edge` of the blocks of `q`. `p` is `q` itself unless that is 0. The four
// values are worked out side by side, in the bytes of a word.
template <bool vertical>
[[gnu::always_inline]] inline Strengths edge_strengths(const DecodedMb& p, const DecodedMb& q, int edge) {
  constexpr uint32_t kOnes = 0x01010101;
  const auto strengths = [](uint32_t word) {
    return std::bit_cast<Strengths>(std::endian::native == std::endian::big ? __builtin_bswap32(word) : word);
  };
  if (p.intra | q.intra)
    return strengths(kOnes * (edge == 0 && (vertical || (!p.field && !q.field)) ? 4 : 3));
  constexpr int across = vertical ? 1 : 4;
  constexpr int along = vertical ? 4 : 1;
  const int p_first = ((edge + 3) & 3) * across;
  const int q_first = edge * across;
  const uint32_t blocks = p.coded >> p_first | q.coded >> q_first;
  const uint32_t coded =
      (vertical ? ((blocks & 0x11) * 0x11 & 0x101) | ((blocks >> 8 & 0x11) * 0x11 & 0x101) << 16
                : (blocks & 15) * 0x204081) &
      kOnes;
  if (coded == kOnes || p.field != q.field) return strengths(kOnes + coded);

  const auto differs = [&](int i) {
    return uint32_t{motion_differs(p, p_first + i * along, q, q_first + i * along)};
  };
  uint32_t moved = 0;
  if (p.one_motion & q.one_motion) {
    if (edge == 0) moved = kOnes * differs(0);
  } else if (p.whole_quadrants & q.whole_quadrants) {
    if (edge % 2 == 0) moved = 0x101 * (differs(0) | differs(2) << 16);
  } else {
    for (int i = 0; i < 4; ++i) moved |= differs(i) << 8 * i;
  }
  return strengths(coded + (coded | moved));
}

}  // namespace bitexact::h264
