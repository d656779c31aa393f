#include "codec/simd/target.h"

#include <array>
#include <vector>

#include "codec/simd/dispatch.h"

namespace bitexact {

const char* target_name(Target target) {
  return std::array{"plain", "SSE4", "AVX2", "NEON"}.at(static_cast<size_t>(target));
}

std::span<const Target> machine_targets() {
  static const std::vector<Target> targets = [] {
    const int64_t usable = hwy::SupportedTargets() & HWY_TARGETS;
    std::vector<Target> found;
    if ((usable & HWY_AVX2) != 0) found.push_back(Target::avx2);
    if ((usable & HWY_SSE4) != 0) found.push_back(Target::sse4);
    if ((usable & HWY_NEON) != 0) found.push_back(Target::neon);
    found.push_back(Target::plain);
    return found;
  }();
  return targets;
}

}  // namespace bitexact
