// Draws the macroblocks of slices, and draws again where the decoder rejects one.
#pragma once

#include <array>
#include <vector>

#include "codec/h264/stream_builder.h"
#include "conformance/generate/choices.h"
#include "conformance/generate/h264/levels.h"

namespace bitexact::h264 {

class MacroblockGenerator {
 public:
  MacroblockGenerator(Workshop& w, StreamBuilder& builder);

  // Makes a whole slice of `count` macroblocks, whose levels should take about `bits` bits each. If `copy`
  // is not null, it gets the records.
  void slice(const Slice& slice, int count, int bits, std::vector<Macroblock>* copy);

 private:
  class Coder;

  void set_rules();
  int64_t choose_mb_type();
  int64_t choose_pattern(const Range& range);
  int64_t choose_qp_delta(const Range& range);
  int64_t choose_ref_idx(int X, const Range& range);
  std::span<Macroblock> draw(Coder& c);
  bool accept(Macroblock& mb);
  void mend_intra_modes(Macroblock& mb);
  bool saturated(const Macroblock& mb) const;
  void note_features(const Macroblock& mb);

  Workshop& w_;
  StreamBuilder& builder_;
  Choices choices_;
  SliceState state_;
  std::array<Macroblock, 2> records_;

  // How the current slice is drawn. Rates are percentages.
  int skip_rate_ = 0;
  int intra_rate_ = 0;
  LevelStyle style_;
  int spare_bits_ = 0;
  int drawn_bits_ = 0;
  int attempt_ = 0;  // at the current macroblock or pair
};

}  // namespace bitexact::h264
