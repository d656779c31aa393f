// Goes through a picture's CTBs in coding order, and keeps the syntax state between them (9.3.1, 9.3.2).
#pragma once

#include <vector>

#include "codec/hevc/syntax/syntax_state.h"
#include "codec/hevc/syntax/tiles.h"

namespace bitexact::hevc {

class PictureWalk {
 public:
  explicit PictureWalk(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  // Throws unless the segment starts where the last one ended, and the picture before a new one is whole.
  void begin_segment(const SliceSegment& segment);
  // Sets up `state` for the next CTB.
  CtbPlace begin_ctb();
  void end_ctb();

  // Throws if a picture has begun and lacks CTBs.
  void check_complete() const;
  bool complete() const { return CtbAddrInTs_ == std::ssize(tiles_.CtbAddrTsToRs); }
  // These two speak of the next CTB, so the picture must not be complete.
  int next_address() const { return tiles_.CtbAddrTsToRs[CtbAddrInTs_]; }
  bool at_subset_start() const;

  const SliceSegment& segment() const { return segment_; }

  SyntaxState state;

 private:
  CtbBoundary boundary() const { return tiles_.boundary_before(CtbAddrInTs_); }
  bool in_slice_and_tile(int rx, int ry) const;
  void follow(CtbSpan& span, bool starts, const char* kind);
  void load_entropy_state(const CtbPlace& place);
  void load_neighbours(const CtbPlace& place);

  Diagnostics& diagnostics_;
  SliceSegment segment_;
  TileLayout tiles_;
  int CtbAddrInTs_ = 0;
  int SliceAddrRs_ = 0;
  std::vector<int> slice_of_;  // SliceAddrRs by CtbAddrInRs; -1 before the CTB is reached
  std::vector<Neighbour> bottom_row_;
  EntropyState wavefront_;
  int ctbs_in_row_ = 0;
  CtbSpan slice_span_;
  CtbSpan segment_span_;
};

}  // namespace bitexact::hevc
