// Quantisation parameters and scaling functions (8.5.8, 8.5.9).
#pragma once

#include <array>
#include <cstdint>

#include "codec/h264/syntax/pps.h"

namespace bitexact::h264 {

// QPY or QPC, without QpBdOffset.
int component_qp(const Sps& sps, const Pps& pps, int cIdx, int QPY);

// Both cases of 8.5.12.1 and its like: a product scaled by 2^(qP / 6 - shift), and rounded.
constexpr int64_t scaled(int64_t product, int qP, int shift) {
  return (product * (1 << qP / 6) + (1 << (shift - 1))) >> shift;
}

class LevelScale {
 public:
  LevelScale() = default;
  LevelScale(const Sps& sps, const Pps& pps);

  // LevelScale4x4( m, i, j ) or LevelScale8x8( m, i, j ) in raster order.
  const int32_t* table(int size, bool inter, int iYCbCr, int m) const {
    return size == 4 ? of_4x4_[3 * inter + iYCbCr][m] : of_8x8_[2 * iYCbCr + inter][m];
  }

  // Counts the entries that a level at this place depends on.
  void reach(int size, bool inter, int iYCbCr, int qP, int place) const;

 private:
  std::array<bool, 12> is_default_{};
  int32_t of_4x4_[6][6][16] = {};
  int32_t of_8x8_[6][6][64] = {};
};

}  // namespace bitexact::h264
