// The instruction sets that the kernels are compiled for.
#pragma once

#include <cstdint>
#include <span>

#include "codec/bits/probe.h"

namespace bitexact {

// The plain kernels follow the standards' text, and run on any machine.
enum class Target { plain, sse4, avx2, neon };

// How many samples a SIMD kernel may read, and ignore, after the last that it needs.
inline constexpr int kVectorSlack = 32;

const char* target_name(Target target);

// Those that this machine can run, the best first and `plain` last.
std::span<const Target> machine_targets();

// Only the plain kernels have probes.
inline Target best_target() {
  if constexpr (probe::kOn)
    return Target::plain;
  else
    return machine_targets().front();
}

// A standard's kernels on one target, for both types of sample.
template <template <class> class Kernels>
struct ForBothSamples : Kernels<uint8_t>, Kernels<uint16_t> {
  template <class Sample>
  const Kernels<Sample>& of() const {
    return *this;
  }
};

}  // namespace bitexact
