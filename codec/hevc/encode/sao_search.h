// Chooses the sample adaptive offsets of a picture.
#pragma once

#include "codec/encode/judge.h"
#include "codec/hevc/encode/pricer.h"

namespace bitexact::hevc {

// The current picture must be deblocked, and `state` have SAO's contexts as the slice starts with them.
// Fills each CTU's `sao`, and turns the slice's SAO flags off where no CTU has a use for them.
void choose_sao(const Judge& judge, const Pricer& pricer, SyntaxState state, std::span<CodingTreeUnit> ctus,
                SliceSegment& segment);

}  // namespace bitexact::hevc
