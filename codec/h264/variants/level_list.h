// What run-level and ordered-coeffs share. Both send a block as a list of levels that a magnitude of 0 ends.
#pragma once

#include <algorithm>
#include <limits>

#include "codec/bits/element.h"
#include "codec/cabac/binarisation.h"
#include "codec/h264/syntax/contexts.h"
#include "codec/h264/syntax/residual_block.h"

namespace bitexact::h264 {

inline constexpr int kNoLimit = std::numeric_limits<int>::max();

// Each pair of ctxBlockCat and intra or inter has a set of contexts.
inline constexpr int kContextSets = 2 * 14;
constexpr int first_context_of_set(const ResidualBlock& block, int set_size) {
  return kStandardContexts + set_size * (2 * block.ctxBlockCat + !block.intra);
}

// `count` contexts from `base` on serve the bins in turn, and the last serves the rest.
template <class Coder>
int escaped_unary(Coder& c, int value, int most, int base, int count) {
  constexpr int kLongest = 16;
  const int ones = truncated_unary(c, value, std::min(most, kLongest),
                                   [&](int binIdx) { return base + std::min(binIdx, count - 1); });
  return ones < kLongest || most == kLongest ? ones : kLongest + bypass_exp_golomb(c, value - kLongest, 0);
}

constexpr Range first_magnitude_range(const ResidualBlock& block, bool may_be_empty) {
  return {may_be_empty ? 0 : 1, 1 << (7 + block.bit_depth)};
}

}  // namespace bitexact::h264
