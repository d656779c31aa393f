// Draws parameter sets within a profile and a level.
#pragma once

#include "codec/hevc/syntax/vps.h"
#include "conformance/generate/hevc/plan.h"
#include "conformance/generate/hevc/shape.h"

namespace bitexact::hevc {

// A plan without pictures gives a spare set, which no picture will use. That promises nothing about the
// stream, so its elements take any values that some stream could meet.
Sps draw_sps(Recipe& recipe, const Shape& shape, const SequencePlan& plan);
Pps draw_pps(Recipe& recipe, const Shape& shape, const SequencePlan& plan, const Sps& sps);
Vps draw_vps(Recipe& recipe, const SequencePlan& plan, const Sps& sps);

SequencePlan spare_plan(Recipe& recipe);

// Random bits, which end in no particular way.
std::vector<bool> any_extension_data(Random& random);

}  // namespace bitexact::hevc
