#include "codec/hevc/syntax/tiles.h"

namespace bitexact::hevc {
namespace {

std::vector<int> tile_sizes(int count, int ctbs, bool uniform, const std::vector<int>& sizes_minus1) {
  std::vector<int> sizes;
  int used = 0;
  for (int i = 0; i < count; ++i) {
    const bool derived = uniform || i == count - 1;
    sizes.push_back(derived ? static_cast<int>((i + int64_t{1}) * ctbs / count) - used : sizes_minus1[i] + 1);
    used += sizes.back();
  }
  return sizes;
}

}  // namespace

TileLayout::TileLayout(const Sps& sps, const Pps& pps)
    : PicWidthInCtbsY(sps.PicWidthInCtbsY()),
      colWidth(tile_sizes(pps.num_tile_columns_minus1 + 1, sps.PicWidthInCtbsY(), pps.uniform_spacing_flag,
                          pps.column_width_minus1)),
      rowHeight(tile_sizes(pps.num_tile_rows_minus1 + 1, sps.PicHeightInCtbsY(), pps.uniform_spacing_flag,
                           pps.row_height_minus1)),
      tile_of(sps.PicSizeInCtbsY()) {
  int tile = 0;
  int top = 0;
  for (const int height : rowHeight) {
    int left = 0;
    for (const int width : colWidth) {
      for (int y = top; y < top + height; ++y) {
        for (int x = left; x < left + width; ++x) {
          CtbAddrTsToRs.push_back(y * PicWidthInCtbsY + x);
          tile_of[y * PicWidthInCtbsY + x] = tile;
        }
      }
      left += width;
      ++tile;
    }
    top += height;
  }
}

CtbBoundary TileLayout::boundary_before(int CtbAddrInTs) const {
  if (CtbAddrInTs == 0) return {};
  const int address = CtbAddrTsToRs[CtbAddrInTs];
  return {tile_of[address] != tile_of[CtbAddrTsToRs[CtbAddrInTs - 1]],
          address % PicWidthInCtbsY == 0 || tile_of[address] != tile_of[address - 1]};
}

}  // namespace bitexact::hevc
