// How the harnesses that take streams have them mutated. BITEXACT_CODEC names the harness's standard.
#pragma once

#include "fuzz/harness/harness.h"
#include "fuzz/mutator/bitexact_mutator.h"

namespace bitexact::fuzz {

inline constexpr Codec kCodec = Codec::BITEXACT_CODEC;

// For measuring what the mutator is worth.
inline bool bytes_only() {
  static const bool wanted = std::getenv("BITEXACT_FUZZ_BYTES_ONLY") != nullptr;
  return wanted;
}

// One time in five, libFuzzer changes the bytes from `first_free` on: it makes faults that no writer does.
inline size_t mutate(uint8_t* data, size_t size, size_t max_size, unsigned seed, unsigned parts,
                     size_t first_free = 0) {
  const size_t made = bytes_only() || seed % 5 == 0 ? 0 : bitexact_mutate(data, size, max_size, seed, parts);
  if (made > 0) return made;
  if (first_free >= std::min(size, max_size)) first_free = 0;
  return first_free + LLVMFuzzerMutate(data + first_free, size - first_free, max_size - first_free);
}

}  // namespace bitexact::fuzz
