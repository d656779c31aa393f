// Draws the macroblocks of slices, and draws again where the decoder rejects one.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "codec/h264/stream_builder.h"
#include "conformance/generate/h264/access_unit.h"
#include "conformance/generate/h264/levels.h"
#include "conformance/generate/h264/mending.h"

namespace bitexact::h264 {

// What is not given is drawn anew for each stretch of the slice. Rates are percentages.
struct SliceStyle {
  int bits = 60;  // that the levels of a macroblock should take
  std::optional<int> skip_rate{};
  std::optional<int> intra_rate{};
  std::optional<int> field_rate{};
  std::optional<LevelStyle> levels{};
  std::vector<int> mb_types{};  // if there are any, only these
  bool still = false;           // vectors hardly differ, and few blocks have levels
};

class MacroblockGenerator {
 public:
  MacroblockGenerator(Workshop& w, StreamBuilder& builder);

  void begin_sequence(const Sps& sps);
  // The builder must have begun the slice. If `copy` is not null, it gets the records.
  void fill(const Slice& slice, int count, const SliceStyle& style, std::vector<Macroblock>* copy);
  // Decodes and writes given records, which need only their syntax elements and levels.
  void take(const Slice& slice, std::vector<Macroblock>& mbs);

  const Extremes& extremes() const { return extremes_; }

 private:
  class Coder;

  void set_rules();
  void begin_stretch();
  int64_t choose_mb_type();
  int64_t choose_sub_mb_type(const Range& range);
  int64_t choose_pattern(const Range& range);
  int64_t choose_qp_delta(const Range& range);
  int64_t choose_ref_idx(int X, const Range& range);
  int64_t choose_pcm_sample(const Name& name, const Range& range);
  std::span<Macroblock> draw(Coder& c);
  bool accept(Macroblock& mb, int& vectors_before, bool last);
  void keep(const Macroblock& mb);

  Workshop& w_;
  StreamBuilder& builder_;
  Choices choices_;
  SliceState state_;
  std::array<Macroblock, 2> records_;
  Extremes extremes_;
  MotionStyle motion_;

  SliceStyle style_;  // of the current slice
  int remaining_ = 0;
  int spare_bits_ = 0;
  int vectors_before_ = 0;  // MvCnt of the macroblock before

  // How the current stretch is drawn.
  int stretch_ = 0;
  int skip_rate_ = 0;
  int intra_rate_ = 0;
  int field_rate_ = 0;
  bool still_ = false;
  LevelStyle levels_;

  int attempt_ = 0;  // at the current macroblock or pair
  int drawn_bits_ = 0;
  int64_t pcm_mean_ = 0;
  int64_t pcm_noise_ = 0;
};

}  // namespace bitexact::h264
