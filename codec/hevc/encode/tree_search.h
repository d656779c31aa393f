// Chooses the coding tree of each CTB of a slice, by rate and distortion.
#pragma once

#include "codec/encode/motion_search.h"
#include "codec/encode/saved_block.h"
#include "codec/hevc/encode/intra_search.h"

namespace bitexact::hevc {

class TreeSearch {
 public:
  TreeSearch(const SliceContext& s, const Judge& judge, const Pricer& pricer);

  // For the CTB that the context's place holds now. `state` moves on past it.
  void choose(SyntaxState& state, CodingTree& tree);

 private:
  // All that is chosen of a coding unit but its levels.
  struct Mode {
    CodingUnit cu;
    int log2_transform_size = 0;  // 0 without a transform tree
  };

  // The best coding unit so far for one node of the quadtree, and what it leaves behind.
  struct Best {
    explicit Best(Picture& picture) : samples(picture) {}

    Mode mode;
    Cost cost = 0;
    CodingTree record;
    SyntaxState state;
    SavedBlock samples;
    CodingTree quarters;  // its rival
  };

  Cost choose_quadtree(int x0, int y0, int log2CbSize, MotionHints hints, CodingTree& tree);
  Cost choose_split(const Rect& area, const MotionHints& hints, Cost limit, CodingTree& tree);
  void choose_coding_unit(CodingUnit cu, MotionHints& hints);
  Cost try_inter_modes(CodingUnit cu, MotionHints& hints);
  Cost choose_partition_motion(CodingUnit& cu, MotionHints hints, Cost limit);
  void try_motion(const CodingUnit& cu, bool with_residual);
  void try_intra_modes(CodingUnit cu, Cost limit);
  bool try_mode(const Mode& mode, Effort effort = Effort::quick);

  void store_motion_of(const CodingUnit& cu, bool predict);
  void code(const Mode& mode, Effort effort);
  void copy_pcm_samples(const Rect& area);
  Best& best_at(int log2CbSize) { return best_[log2CbSize - 3]; }

  const SliceContext& s_;
  const Judge& judge_;
  const Pricer& pricer_;
  SyntaxState state_;
  ResidualSearch residuals_;
  IntraSearch intra_;
  std::vector<Best> best_;
  SavedBlock prediction_;
  CodingTree trial_;  // one coding unit
};

}  // namespace bitexact::hevc
