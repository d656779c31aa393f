// Sets Highway up. It must come before any other of Highway's headers.
#pragma once

// No block is wide enough to gain from more than 256 bits, and each target adds to the build.
#define BITEXACT_SIMD_TARGETS (HWY_SSE4 | HWY_AVX2 | HWY_NEON)
#define HWY_DISABLED_TARGETS (~(BITEXACT_SIMD_TARGETS | HWY_EMU128 | HWY_SCALAR))

#include <hwy/targets.h>

// The kernels that are called `name` in the namespace of a `Target` other than the plain one.
#define BITEXACT_FOR_TARGET(name, target)                                                 \
  *std::array<const KernelSet*, 4>{nullptr, HWY_CHOOSE_SSE4(name), HWY_CHOOSE_AVX2(name), \
                                   HWY_CHOOSE_NEON(name)}[static_cast<size_t>(target)]
