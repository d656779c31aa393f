// The odds for the elements of slice data.
#pragma once

#include "codec/hevc/syntax/slice_header.h"
#include "conformance/generate/hevc/recipe.h"

namespace bitexact::hevc {

// Odds differ from slice to slice, so that contexts drift to different states. Pictures have busy areas, and
// calm ones in which the loop filters and strong intra smoothing act. Levels are sized to the QP and to their
// block, so that residuals neither vanish nor saturate.
class BlockStyle {
 public:
  // About `busy_percent` of the CTUs are busy.
  BlockStyle(Recipe& recipe, int busy_percent);
  BlockStyle(const BlockStyle&) = delete;
  BlockStyle& operator=(const BlockStyle&) = delete;

  void begin_slice(const SliceSegment& segment);
  // `tries` counts the earlier records for this CTU, which were too large or saturated.
  // `previous_QpY` is that of the last coding unit, if the next one goes on from there.
  void begin_ctu(int tries, std::optional<int> previous_QpY);
  Chooser& chooser() { return choices_; }

 private:
  // A flag's odds in percent: the range that a slice draws from, and what it has drawn.
  struct Odds {
    const char* name;
    std::array<int, 2> calm;
    std::array<int, 2> busy;
    std::array<int, 2> drawn{};  // for calm and busy CTUs
  };

  void set_partition_rules();
  void set_residual_rules();
  int64_t qp_delta(const Range& range);
  int64_t last_position(const Range& range);
  void size_levels(int log2TrafoSize, int reach);
  int64_t remaining_level(const Range& range);
  int64_t pcm_sample(const Name& name, const Range& range);

  Recipe& recipe_;
  Random& random_;
  Choices choices_;
  std::vector<Odds> odds_;
  const int busy_percent_;
  const bool extreme_levels_;
  const bool extreme_vectors_;
  const bool bare_;
  const bool dense_;
  const bool sparse_;
  // Of the slice:
  int SliceQpY_ = 0;
  int QpBdOffsetY_ = 0;
  int sig_percent_ = 0;
  int far_percent_ = 0;
  int wild_qp_percent_ = 0;
  int mvd_bits_ = 0;
  std::array<bool, 2> whole_samples_{};  // in x and in y
  // Of the CTU:
  bool busy_ = false;
  bool timid_ = false;
  int amplitude_bits_ = 0;  // of a residual, in 8-bit samples
  // Of the block. The QP is a guess, as its prediction is the decoder's business.
  int qp_ = 0;
  int qp_delta_ = 0;
  bool lossless_ = false;
  bool transform_skip_ = false;
  bool far_ = false;
  int x_prefix_ = 0;
  int block_sig_percent_ = 0;
  int level_bits_ = 0;
  int64_t pcm_sample_ = 0;
  int64_t pcm_step_ = 0;
};

}  // namespace bitexact::hevc
