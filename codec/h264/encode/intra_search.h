// Chooses the modes of an intra macroblock, and codes it.
#pragma once

#include "codec/h264/encode/residual_search.h"

namespace bitexact::h264 {

// For one macroblock.
class IntraSearch {
 public:
  IntraSearch(const MbContext& at, const Judge& judge, ResidualSearch& residuals);

  // Of luma in Intra_16x16.
  Cost rough_cost() const { return whole_.cost(); }

  // `mb` says which prediction and transform size it has, and has no levels yet. Sets the modes and levels.
  // Gives up, with false, where the cost of luma reaches `limit`.
  bool code(Macroblock& mb, Effort effort, Cost limit);

 private:
  Shortlist<uint8_t> choose_whole_mode(std::span<const IntraMode> modes, int first_cIdx, int end_cIdx) const;
  Cost code_luma_block(Macroblock& mb, int index, Effort effort);
  void predict(int cIdx, const Rect& area, IntraMode mode) const;

  const MbContext& at_;
  const Judge& judge_;
  ResidualSearch& residuals_;
  Shortlist<uint8_t> whole_;
  std::optional<uint8_t> intra_chroma_pred_mode_;  // once it is needed
};

}  // namespace bitexact::h264
