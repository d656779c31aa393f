// The binarisations that both standards use. Each takes the value that a writer would send, and returns
// the value that was coded, which a reader takes from the stream.
#pragma once

#include "codec/bits/error.h"

namespace bitexact {

// 9.3.3.2 in H.265 with cRiceParam 0, 9.3.2.2 in H.264. `context_of` maps binIdx to ctxIdx.
template <class Coder, class ContextOf>
[[gnu::always_inline]] inline int truncated_unary(Coder& c, int value, int cMax, ContextOf context_of) {
  int count = 0;
  while (count < cMax && c.bin(context_of(count), count < value)) ++count;
  return count;
}

template <class Coder>
int bypass_truncated_unary(Coder& c, int value, int cMax) {
  int count = 0;
  while (count < cMax && c.bypass(count < value)) ++count;
  return count;
}

// 9.3.3.5 in H.265, the suffix of 9.3.2.3 in H.264
template <class Coder>
int bypass_exp_golomb(Coder& c, int value, int k) {
  constexpr int kLongestSuffix = 28;  // far past every element's range, and short enough for an int
  int base = 0;
  while (c.bypass(value - base >= (1 << k))) {
    base += 1 << k;
    if (++k > kLongestSuffix) invalid("9.3", "an Exp-Golomb bin string is too long for any syntax element");
  }
  return base + static_cast<int>(c.bypass_bits(k, value - base));
}

}  // namespace bitexact
