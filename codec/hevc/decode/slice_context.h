// What the decoding of a block is given: the current picture with its maps, and the current slice and CTB.
#pragma once

#include <array>
#include <vector>

#include "codec/hevc/decode/references.h"
#include "codec/hevc/decode/scaling_factors.h"
#include "codec/hevc/kernels/kernels.h"

namespace bitexact::hevc {

struct CodingBlockInfo {
  int8_t QpY = 0;
  bool intra = false;
  bool unfiltered = false;  // the loop filters leave its samples alone
  bool padding = false;     // makes it one word to store
};

// The edges of a CTB in one direction, 8 samples apart. Each has a bit for each of its segments whose bS is
// above 0 for a reason on this CTB's side: the last is the first of the next CTB.
struct CtbEdges {
  std::array<uint16_t, 9> marks{};
  uint8_t first = 0;  // the first edge that the filter may treat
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
  std::array<CtbEdges, 2> edges{};  // horizontal, then vertical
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
  const KernelSet* kernels = nullptr;
  DecodedPicture* decoded = nullptr;
  ScalingFactors scaling;
  std::vector<CtbInfo> ctbs;
  Grid<CodingBlockInfo, 3> blocks;
  Grid<Motion, 2> motion;  // valid only along the last row and column of each block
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
