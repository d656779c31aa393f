// What parameter sets say about a stream without bearing on its decoding: profile and level, VUI and HRD.
#pragma once

#include "conformance/generate/hevc/plan.h"
#include "conformance/generate/hevc/shape.h"

namespace bitexact::hevc {

// In every profile, a CPB of this many bits for each unit of MaxCPB lies within the level (Table A.10).
inline constexpr int64_t kCpbFactor = 600;
// No access unit has more bits than this for each unit, so it fits in any CPB that we describe.
inline constexpr int64_t kAccessUnitFactor = 500;
// With HRD parameters, pictures lie this far apart. That fills the CPB at the least bit rate, so it never
// holds two access units, and every limit for each unit of time is kept.
inline constexpr int kSecondsPerPicture = 3;

void plan_profile_tier_level(Recipe& recipe, const Level& level, bool spare, Sps& sps);

// The VUI of a set that is in use promises only what the generator keeps. `sps` is the record being drawn.
void limit_vui(Recipe& recipe, const Shape& shape, const SequencePlan& plan, const Sps& sps,
               Choices& choices);

// For a spare set: any HRD parameters of which one CPB lies within level 4.
void limit_spare_hrd(Choices& choices);

// In clock ticks.
int64_t picture_interval(const TimingInfo& timing);

}  // namespace bitexact::hevc
