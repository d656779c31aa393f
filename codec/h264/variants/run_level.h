// run-level: the coding of H.26L. Each level comes with the number of zeros before it.
#pragma once

#include <cstdlib>

#include "codec/bits/diagnostics.h"
#include "codec/h264/variants/level_list.h"

namespace bitexact::h264 {

inline constexpr int kRunLevelSetSize = 6;

// Returns how many levels are not 0.
template <class Coder>
int run_level(Coder& c, const ResidualBlock& block, bool may_be_empty) {
  const Clause clause(c, "run-level");
  const int contexts = first_context_of_set(block, kRunLevelSetSize);
  const int longest_run = block.maxNumCoeff == 4 ? 3 : kNoLimit;
  for (int count = 0, next = 0;; ++count) {
    const int room = block.maxNumCoeff - next;
    int run = 0;
    while (!Coder::kFills && run < room && block.coeffLevel[next + run] == 0) ++run;
    const int32_t level = run < room ? block.coeffLevel[next + run] : 0;

    int magnitude = std::abs(level);
    c.element({"level", count}, magnitude,
              room > 0 ? first_magnitude_range(block, may_be_empty || count > 0) : exactly(0),
              [&](int v) { return escaped_unary(c, v, kNoLimit, contexts, 3); });
    if (magnitude == 0) return count;
    bool negative = level < 0;
    c.ae_flag({"sign", count}, negative, contexts + 3);
    c.element({"run", count}, run, {0, room - 1},
              [&](int v) { return escaped_unary(c, v, longest_run, contexts + 4, 2); });

    block.coeffLevel[next + run] = negative ? -magnitude : magnitude;
    next += run + 1;
  }
}

}  // namespace bitexact::h264
