// The limits of a level that depend on time (A.3).
#pragma once

#include "codec/h264/syntax/profiles.h"
#include "conformance/generate/h264/access_unit.h"

namespace bitexact::h264 {

constexpr int64_t divide_up(int64_t value, int64_t divisor) { return (value + divisor - 1) / divisor; }

struct RateLimits {
  // For the NAL HRD, or for the VCL HRD.
  RateLimits(const Sps& sps, bool nal);

  // What an access unit weighs, in macroblocks that the level can process.
  int64_t load(const AccessUnit& unit, int64_t bytes) const;

  const Level& level;
  int64_t bit_rate;
  int64_t cpb_size;
  int SliceRate = 0;
  bool has_MinCR;
};

// Throws Unmet if no timing could bring an access unit of that size within the level's limits.
void check_size(const Sps& sps, const AccessUnit& unit, int64_t bytes, bool first_in_stream);

}  // namespace bitexact::h264
