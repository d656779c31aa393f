#include "conformance/generate/h264/rate_limits.h"

#include <algorithm>

#include "conformance/generate/pins.h"

namespace bitexact::h264 {
namespace {

// Table A-1, in the order of levels()
constexpr int kMaxBR[] = {64,    128,   192,   384,   768,    2000,   4000,   4000,   10000,  14000,
                          20000, 20000, 50000, 50000, 135000, 240000, 240000, 240000, 480000, 800000};
constexpr int kMaxCPB[] = {175,   350,   500,   1000,  2000,   2000,   4000,   4000,   10000,  14000,
                           20000, 25000, 62500, 62500, 135000, 240000, 240000, 240000, 480000, 800000};

// Table A-2
int64_t cpbBrVclFactor(int profile_idc) {
  switch (profile_idc) {
    case 66:
    case 77: return 1000;
    case 100: return 1250;
    case 110: return 3000;
    default: return 4000;
  }
}

}  // namespace

RateLimits::RateLimits(const Sps& sps, bool nal) : level(level_of(sps)) {
  const int idc = sps.profile_idc;
  const int64_t factor = cpbBrVclFactor(idc) * (nal ? 6 : 5) / 5;
  bit_rate = factor * kMaxBR[&level - levels().data()];
  cpb_size = factor * kMaxCPB[&level - levels().data()];
  // Table A-4
  if (idc != 66 && level.level_idc >= 30)
    SliceRate = level.level_idc == 30 ? 22 : level.level_idc <= 40 ? 60 : 24;
  has_MinCR = idc == 66 || idc == 77 || idc == 100;
}

int64_t RateLimits::load(const AccessUnit& unit, int64_t bytes) const {
  return std::max({int64_t{unit.macroblocks}, int64_t{unit.slices} * SliceRate,
                   has_MinCR ? divide_up(bytes * level.MinCR, 384) : 0});
}

// A.3.1 c) and A.3.3 a) and i): the first access unit has no picture before it whose time it could use.
void check_size(const Sps& sps, const AccessUnit& unit, int64_t bytes, bool first_in_stream) {
  const RateLimits limits(sps, false);
  const int per_second = limits.level.level_idc >= 60 ? 300 : unit.structure == kFrame ? 172 : 344;
  if (8 * bytes > limits.cpb_size ||
      (first_in_stream &&
       limits.load(unit, bytes) > std::max(unit.macroblocks, limits.level.MaxMBPS / per_second)))
    throw Unmet(fmt::format("an access unit of {} bytes and {} slices is too much for level {}", bytes,
                            unit.slices, limits.level.name));
}

}  // namespace bitexact::h264
