// The size, format and level of a sequence's pictures.
#pragma once

#include "conformance/generate/hevc/recipe.h"

namespace bitexact::hevc {

// The least size of a tile, in luma samples (A.3)
inline constexpr int kLeastTileWidth = 256;
inline constexpr int kLeastTileHeight = 64;

struct Shape {
  // How many tiles fit side by side, and one above the other.
  int most_tile_columns() const {
    return ceil_div(format.width, CtbSizeY()) / (kLeastTileWidth / CtbSizeY());
  }
  int most_tile_rows() const { return ceil_div(format.height, CtbSizeY()) / (kLeastTileHeight / CtbSizeY()); }
  int CtbSizeY() const { return 1 << CtbLog2SizeY; }

  PictureFormat format;
  Rect window;
  int MinCbLog2SizeY = 3;
  int CtbLog2SizeY = 4;
  bool tiles = false;
};

// Within the request's bounds.
Shape draw_shape(Recipe& recipe);
// Another for a later sequence of the same stream.
Shape draw_next_shape(Recipe& recipe, const Shape& first);
// Up to the limits of the highest level, for a parameter set that no picture uses.
Shape draw_spare_shape(Recipe& recipe, const Shape& used, int dpb_size);

// A level that holds the pictures and their buffer.
const Level& pick_level(Recipe& recipe, const Shape& shape, int dpb_size, int least_idc);

}  // namespace bitexact::hevc
