// How tiles order the CTBs of a picture (6.5.1).
#pragma once

#include <vector>

#include "codec/hevc/syntax/pps.h"

namespace bitexact::hevc {

struct TileLayout {
  TileLayout() = default;
  TileLayout(const Sps& sps, const Pps& pps);

  std::vector<int> colWidth;
  std::vector<int> rowHeight;
  std::vector<int> CtbAddrTsToRs;
  std::vector<int> tile_of;  // TileId, but by CtbAddrInRs
};

}  // namespace bitexact::hevc
