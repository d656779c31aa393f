// Intra sample prediction (8.4.4.2).
#pragma once

#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

// Gathers a block's neighbours once, and then predicts it in any mode.
template <class Sample>
class IntraPredictor {
 public:
  // `block` is in samples of the component.
  IntraPredictor(const SliceContext& s, int cIdx, const Rect& block, bool cu_transquant_bypass_flag);
  void predict(int predModeIntra, const Plane<Sample>& to) const;

 private:
  void predict_from(const IntraEdge<Sample>& p, int predModeIntra, const Plane<Sample>& to) const;

  const Sps& sps_;
  const Kernels<Sample>& kernels_;
  int cIdx_;
  int nTbS_;
  bool bypass_;
  IntraEdge<Sample> edge_;
};

// Writes the prediction into the current picture.
void predict_intra(const SliceContext& s, int cIdx, const Rect& block, int predModeIntra,
                   bool cu_transquant_bypass_flag);

}  // namespace bitexact::hevc
