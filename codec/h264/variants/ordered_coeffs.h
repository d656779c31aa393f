// ordered-coeffs: the levels come by falling magnitude, so that each bounds the next.
#pragma once

#include <bit>

#include "codec/bits/diagnostics.h"
#include "codec/h264/variants/level_list.h"
#include "codec/h264/variants/sorted_levels.h"

namespace bitexact::h264 {

inline constexpr int kOrderedCoeffsSetSize = 52;

// The scan positions that no level has taken yet. A position's rank counts the free ones before it.
class FreePositions {
 public:
  explicit FreePositions(int count) : free_(~uint64_t{0} >> (64 - count)) {}

  int rank_of(int position) const { return std::popcount(free_ & ((uint64_t{1} << position) - 1)); }
  // Returns the position.
  int take(int rank) {
    uint64_t from_rank = free_;
    while (rank-- > 0) from_rank &= from_rank - 1;
    const int position = std::countr_zero(from_rank);
    free_ ^= uint64_t{1} << position;
    return position;
  }

 private:
  uint64_t free_;
};

// Returns how many levels are not 0.
template <class Coder>
int ordered_coeffs(Coder& c, const ResidualBlock& block, bool may_be_empty) {
  const Clause clause(c, "ordered-coeffs");
  const int contexts = first_context_of_set(block, kOrderedCoeffsSetSize);
  const auto to_send =
      LevelsByMagnitude<Ties::earlier_first>::of(block.coeffLevel, Coder::kFills ? 0 : block.maxNumCoeff);
  FreePositions free(block.maxNumCoeff);
  int previous = 0;
  int previous_rank = 0;
  for (int m = 0; m < block.maxNumCoeff; ++m) {
    const int last_rank = block.maxNumCoeff - 1 - m;
    const bool listed = !Coder::kFills && m < to_send.count();
    const int position = listed ? to_send.position(m) : 0;
    const int base = contexts + 4 * std::min(previous, 5);

    int magnitude = listed ? to_send.magnitude(m) : 0;
    // An equal magnitude needs a free position after the previous one.
    const Range range = m == 0 ? first_magnitude_range(block, may_be_empty)
                               : Range{0, previous_rank <= last_rank ? previous : previous - 1};
    c.element({"level", m}, magnitude, range, [&](int v) {
      return m == 0 ? escaped_unary(c, v, kNoLimit, base, 3)
                    : previous - escaped_unary(c, previous - v, previous, base, 3);
    });
    if (magnitude == 0) return m;
    bool negative = block.coeffLevel[position] < 0;
    c.ae_flag({"sign", m}, negative, base + 3);

    const int least = magnitude == previous ? previous_rank : 0;
    int rank = free.rank_of(position);
    c.element({"position", m}, rank, {least, last_rank}, [&](int v) {
      return least +
             escaped_unary(c, v - least, last_rank - least, contexts + 24 + 4 * std::min(least, 6), 4);
    });

    block.coeffLevel[free.take(rank)] = negative ? -magnitude : magnitude;
    previous = magnitude;
    previous_rank = rank;
  }
  return block.maxNumCoeff;
}

}  // namespace bitexact::h264
