// What the decoding of a block is given: the current picture with its maps, and the current slice and CTB.
#pragma once

#include <array>
#include <vector>

#include "codec/hevc/decode/references.h"
#include "codec/hevc/decode/scaling_factors.h"

namespace bitexact::hevc {

struct CodingBlockInfo {
  int8_t QpY = 0;
  bool intra = false;
  bool unfiltered = false;  // the loop filters leave its samples alone
  bool padding = false;     // makes it one word to store
};

// What the loop filters need of a CTB's slice and syntax.
struct CtbInfo {
  int slice = 0;  // counts the picture's slices in decoding order
  int tile = 0;
  bool slice_loop_filter_across_slices_enabled_flag = false;
  int8_t slice_beta_offset_div2 = 0;
  int8_t slice_tc_offset_div2 = 0;
  bool has_unfiltered_blocks = false;
  std::array<SaoParameters, 3> sao{};
};

struct CurrentPicture {
  const Sps& sps() const { return *active.sps; }
  const Pps& pps() const { return *active.pps; }
  Picture& samples() const { return *decoded->samples; }
  const CtbInfo& ctb_at(int x, int y) const {
    return ctbs[(y >> sps().CtbLog2SizeY()) * sps().PicWidthInCtbsY() + (x >> sps().CtbLog2SizeY())];
  }
  // Whether the loop filters may look from one CTB into another (8.7.2.1, 8.7.3.2). The later slice decides.
  bool filters_across(const CtbInfo& a, const CtbInfo& b) const {
    if (a.tile != b.tile && !pps().loop_filter_across_tiles_enabled_flag) return false;
    return a.slice == b.slice || (a.slice > b.slice ? a : b).slice_loop_filter_across_slices_enabled_flag;
  }

  ActiveParameterSets active;
  DecodedPicture* decoded = nullptr;
  ScalingFactors scaling;
  std::vector<CtbInfo> ctbs;
  Grid<CodingBlockInfo, 3> blocks;
  // These two are valid only along the last row and column of each block.
  Grid<Motion, 2> motion;
  Grid<uint8_t, 2> has_coefficients;
  // bS of the edge on the left of, or above, each cell.
  Grid<uint8_t, 3, 2> vertical_edges;
  Grid<uint8_t, 2, 3> horizontal_edges;
};

struct SliceContext {
  const Sps& sps;
  const Pps& pps;
  const SliceHeader& sh;
  const RefPicLists& references;
  CurrentPicture& picture;
  const CtbPlace& place;
  Diagnostics& diagnostics;
};

}  // namespace bitexact::hevc
