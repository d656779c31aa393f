// Chooses each macroblock of a slice, by rate and distortion.
#pragma once

#include "codec/encode/motion_search.h"
#include "codec/h264/encode/intra_search.h"

namespace bitexact::h264 {

class MacroblockSearch {
 public:
  MacroblockSearch(const SliceContext& slice, const Judge& judge)
      : slice_(slice), judge_(judge), pricer_(slice), residuals_(slice, judge, pricer_) {}

  // Macroblocks must come in order, and each must be decoded before the next is chosen.
  const Macroblock& choose(int address);

 private:
  Cost try_inter_modes(const MbContext& at);
  void try_intra_modes(const MbContext& at, Cost rough_limit);
  void try_motion(const MbContext& at, MacroblockHeader header);
  void try_mode(const MbContext& at, const MacroblockHeader& header, Effort effort);
  bool code(const MbContext& at, Effort effort);
  void copy_pcm_samples(const MbContext& at);
  MacroblockHeader intra_header(int type, bool transform_size_8x8_flag) const;

  const SliceContext& slice_;
  const Judge& judge_;
  Pricer pricer_;
  ResidualSearch residuals_;
  std::optional<IntraSearch> intra_;
  MotionHints hints_{};
  Macroblock trial_;
  Macroblock best_;
  MacroblockHeader best_mode_;  // as it was tried
  Cost best_cost_ = 0;
};

}  // namespace bitexact::h264
