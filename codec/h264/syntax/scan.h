// The inverse scans of 8.5.6 and 8.5.7.
#pragma once

#include <cstdint>

#include "codec/bits/probe.h"

namespace bitexact::h264 {

// Tables 8-13 and 8-14: the raster position of each scan position, for frame and for field macroblocks.
inline constexpr uint8_t kScan4x4[2][16] = {{0, 1, 4, 8, 5, 2, 3, 6, 9, 12, 13, 10, 7, 11, 14, 15},
                                            {0, 4, 1, 8, 12, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15}};
inline constexpr uint8_t kScan8x8[2][64] = {
    {0,  1,  8,  16, 9,  2,  3,  10, 17, 24, 32, 25, 18, 11, 4,  5,  12, 19, 26, 33, 40, 48,
     41, 34, 27, 20, 13, 6,  7,  14, 21, 28, 35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23,
     30, 37, 44, 51, 58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63},
    {0,  8,  16, 1,  9,  24, 32, 17, 2, 25, 40, 48, 56, 33, 10, 3,  18, 41, 49, 57, 26, 11,
     4,  19, 34, 42, 50, 58, 27, 12, 5, 20, 35, 43, 51, 59, 28, 13, 6,  21, 36, 44, 52, 60,
     29, 14, 22, 37, 45, 53, 61, 30, 7, 15, 38, 46, 54, 62, 23, 31, 39, 47, 55, 63}};

// 8-304 and 8-305: the raster position of each chroma DC level.
inline constexpr uint8_t kChromaDcScan420[4] = {0, 1, 2, 3};
inline constexpr uint8_t kChromaDcScan422[8] = {0, 2, 1, 4, 6, 3, 5, 7};

// The raster position of the level at scan position `i` of a block of `count` levels: 4, 8, 16 or 64.
[[gnu::always_inline]] inline int scan_place(int count, bool field, int i, int level) {
  const auto read = [&]<class Probe>(Probe, const uint8_t* scan, auto... at) {
    Probe::reach_if(level != 0, at..., i);
    return Probe::fetch({0, count - 1}, scan[i], at..., i);
  };
  using probe::kH264, probe::Table;
  switch (count) {
    case 4: return read(Table<kH264, "scan of chroma DC 4:2:0", "idx 0..3">{}, kChromaDcScan420);
    case 8: return read(Table<kH264, "scan of chroma DC 4:2:2", "idx 0..7">{}, kChromaDcScan422);
    case 16:
      return read(Table<kH264, "scan of 4x4 blocks", "frame|field", "idx 0..15">{}, kScan4x4[field], field);
    default:
      return read(Table<kH264, "scan of 8x8 blocks", "frame|field", "idx 0..63">{}, kScan8x8[field], field);
  }
}

}  // namespace bitexact::h264
