// How tiles order the CTBs of a picture (6.5.1).
#pragma once

#include <vector>

#include "codec/hevc/syntax/pps.h"

namespace bitexact::hevc {

// What begins with a CTB.
struct CtbBoundary {
  bool starts_tile = true;
  bool starts_row = true;  // of its tile
};

// A slice or a slice segment, for the rules on how it may lie across tiles and rows (6.3.1, 7.4.3.3.1).
class CtbSpan {
 public:
  bool may_end(CtbBoundary at) const { return at.starts_tile || !crossed_tiles_; }
  bool may_go_on(CtbBoundary at, bool wavefronts) const {
    return (start_.starts_tile || !at.starts_tile) && (start_.starts_row || !at.starts_row || !wavefronts);
  }
  // Moves on to the next CTB, where a new span begins if `starts`.
  void pass(CtbBoundary at, bool starts) {
    if (starts) start_ = at;
    crossed_tiles_ = !starts && (crossed_tiles_ || at.starts_tile);
  }

 private:
  CtbBoundary start_;
  bool crossed_tiles_ = false;
};

struct TileLayout {
  TileLayout() = default;
  TileLayout(const Sps& sps, const Pps& pps);

  CtbBoundary boundary_before(int CtbAddrInTs) const;

  int PicWidthInCtbsY = 0;

  std::vector<int> colWidth;
  std::vector<int> rowHeight;
  std::vector<int> CtbAddrTsToRs;
  std::vector<int> tile_of;  // TileId, but by CtbAddrInRs
};

}  // namespace bitexact::hevc
