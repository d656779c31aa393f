// sign-estimate: of all the signs that a block's largest levels could have, the likeliest are those that
// bring its top row and left column closest to what the neighbouring samples lead up to.
#pragma once

#include "codec/h264/syntax/contexts.h"
#include "codec/h264/variants/sign_block.h"

namespace bitexact::h264 {

constexpr int most_estimated_signs(int maxNumCoeff) { return maxNumCoeff == 16 ? 4 : 6; }

class SignEstimateContexts {
 public:
  static void initialise(Contexts& contexts, int SliceQPY);

  SignEstimateContexts(const ResidualBlock& block, const SortedLevels& sorted)
      : sorted_(sorted),
        count_(most_estimated_signs(block.maxNumCoeff)),
        first_(kStandardContexts + 40 * !block.intra + 20 * (block.maxNumCoeff == 64)) {}

  int count() const { return count_; }
  int ctxIdx(int m, bool missed) const {
    return first_ + 10 * missed + std::min(sorted_.magnitude(m) - 1, 9);
  }

 private:
  const SortedLevels& sorted_;
  int count_;
  int first_;
};

template <int N>
class SignEstimator {
 public:
  struct Estimate {
    unsigned word;   // bit m is set where sorted level m is negative
    int64_t saving;  // in cost, against the word 0
  };

  // `gaps` are gaps_of the block's sides. `levels` are in scan order, and `significant` has a bit for each
  // that is not 0. The signs that are to be estimated are not read.
  SignEstimator(const BlockScaling<N>& block, const int16_t* gaps, const int32_t* levels,
                uint64_t significant)
      : block_(block), gaps_(gaps), levels_(levels), sorted_(levels, significant) {}

  int estimated_count() const { return std::min(sorted_.count(), kMost); }
  // By its definition, which the search must agree with.
  int64_t cost(unsigned word) const;
  Estimate search() const;

  // Turns signs into differences, or differences into signs.
  void toggle(int32_t* levels) const;

 private:
  static constexpr int kMost = most_estimated_signs(N * N);
  // In quarters of the cost. [m][m] is what it adds to make level m negative in the word 0, and [m][k], with
  // k < m, what it adds besides if both are negative.
  template <int M>
  using Terms = std::array<std::array<int64_t, M>, M>;

  // For M estimated signs.
  template <int M>
  Terms<M> flip_terms() const;
  // For M or more.
  template <int M>
  Estimate search_among() const;
  Wave<N> wave(int m) const { return {block_, sorted_.position(m), sorted_.magnitude(m)}; }
  bool negative(int m, unsigned word) const {
    return m < estimated_count() ? (word >> m & 1) != 0 : levels_[sorted_.position(m)] < 0;
  }

  const BlockScaling<N>& block_;
  const int16_t* gaps_;
  const int32_t* levels_;
  SortedLevels sorted_;
};

}  // namespace bitexact::h264
