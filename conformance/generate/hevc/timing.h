// The SEI messages that a VUI calls for: buffering period, picture timing and decoding unit information.
#pragma once

#include "codec/coder/sei.h"
#include "codec/hevc/syntax/sps.h"
#include "conformance/generate/hevc/plan.h"

namespace bitexact::hevc {

// For picture `index` of the plan. Its access unit is one decoding unit of `nal_units` NAL units, with the
// one that will hold these messages. There may be none.
std::vector<SeiMessage> timing_messages(Recipe& recipe, const Sps& sps, const SequencePlan& plan, int index,
                                        int nal_units);

}  // namespace bitexact::hevc
