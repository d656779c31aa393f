// Where a CTB lies, and which blocks around it are available (6.4.1).
#pragma once

#include <array>
#include <cstdint>

namespace bitexact::hevc {

struct CtbPlace {
  // (xCurr, yCurr) lies in this CTB. Slices and tiles change only between CTBs, so no map is needed.
  bool available(int xCurr, int yCurr, int xNbY, int yNbY) const {
    if (xNbY >= picture_width || yNbY >= picture_height) return false;
    const int dx = xNbY - x;
    const int dy = yNbY - y;
    if (dy < 0) return dx < 0 ? above_left : dx < size ? above : above_right;
    if (dy >= size || dx >= size) return false;
    return dx < 0 ? left : z_order(dx, dy) <= z_order(xCurr - x, yCurr - y);
  }

  int CtbAddrInRs = 0;
  int x = 0;
  int y = 0;
  int size = 0;
  int picture_width = 0;
  int picture_height = 0;
  int SliceAddrRs = 0;
  int tile = 0;
  bool starts_subset = false;  // it is the first of a tile or, with wavefronts, of a row in a tile
  // Whether each neighbouring CTB is in the same slice and tile.
  bool left = false;
  bool above = false;
  bool above_left = false;
  bool above_right = false;

 private:
  // 6.5.2, by 4x4 blocks
  static int z_order(int dx, int dy) {
    static constexpr std::array<uint8_t, 16> kSpread = {0,  1,  4,  5,  16, 17, 20, 21,
                                                        64, 65, 68, 69, 80, 81, 84, 85};
    return kSpread[dx >> 2] + 2 * kSpread[dy >> 2];
  }
};

}  // namespace bitexact::hevc
