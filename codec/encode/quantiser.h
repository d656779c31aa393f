// Chooses the levels of a block. Both standards' transforms are close to orthogonal, so the error of a level
// is known without an inverse transform.
#pragma once

#include <functional>
#include <span>

#include "codec/encode/judge.h"

namespace bitexact {

// An exact level is a coefficient over its quantisation step, in units of 1 / kStep.
inline constexpr int kStepShift = 8;
inline constexpr int kStep = 1 << kStepShift;

// The search takes quick levels, and the candidate that wins is coded again with thorough ones.
enum class Effort { quick, thorough };

class Quantiser {
 public:
  // The rate of a block's levels, in the stream's own syntax. It gets them up to the last that is not 0.
  using Price = std::function<Rate(std::span<const int32_t>)>;

  struct Choice {
    Cost cost = 0;
    Cost saving = 0;  // against leaving the block out of the stream; it may be negative
    size_t end = 0;   // the place after the last level that is not 0
  };

  // `qP` includes QpBdOffset.
  Quantiser(const Judge& judge, int qP, bool intra, Effort effort)
      : judge_(judge), step_squared_(sixth_power_of_two(2 * (qP - 4))), intra_(intra), effort_(effort) {}

  // Both blocks are in scan order.
  Choice choose(std::span<const int32_t> exact, std::span<int32_t> levels, const Price& price) const;

  // What it adds to the distortion to have `changed` in place of `level`.
  Cost distortion_change(int exact, int level, int changed) const {
    return distortion(squared_miss(exact, changed) - squared_miss(exact, level));
  }

 private:
  static int64_t squared_miss(int exact, int level) {
    const int64_t miss = exact - level * kStep;
    return miss * miss;
  }
  Cost distortion(int64_t squared_misses) const {
    return (squared_misses >> 4) * step_squared_ >> (2 * kStepShift - 4 + 16 - kCostShift);
  }
  void refine(std::span<const int32_t> exact, std::span<int32_t> levels, const Price& price,
              Rate& rate) const;

  const Judge& judge_;
  int64_t step_squared_;  // in 65536ths
  bool intra_;
  Effort effort_;
};

}  // namespace bitexact
