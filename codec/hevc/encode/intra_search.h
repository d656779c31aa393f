// Chooses the intra prediction modes of a coding unit.
#pragma once

#include "codec/hevc/encode/residual_search.h"

namespace bitexact::hevc {

class IntraSearch {
 public:
  IntraSearch(const SliceContext& s, const Judge& judge, const Pricer& pricer, ResidualSearch& residuals)
      : s_(s), judge_(judge), pricer_(pricer), residuals_(residuals) {}

  // For the partitions that `cu` has, as if each were one transform block. Gives up, with false, if the rough
  // cost of luma passes `limit`.
  bool choose_modes(CodingUnit& cu, SyntaxState state, Cost limit);

 private:
  template <class Sample>
  bool choose_luma_mode(CodingUnit& cu, int partIdx, const SyntaxState& state, Cost& allowance);
  void choose_chroma_mode(CodingUnit& cu);

  const SliceContext& s_;
  const Judge& judge_;
  const Pricer& pricer_;
  ResidualSearch& residuals_;
};

}  // namespace bitexact::hevc
