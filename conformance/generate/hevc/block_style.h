#pragma once

#include "codec/hevc/syntax/slice_header.h"
#include "conformance/generate/choices.h"

namespace bitexact::hevc {

// Sets the odds for the elements of one slice's data. They differ from slice to slice, so that contexts drift
// to different states, and levels shrink as the QP grows, so that pictures do not saturate.
void choose_block_style(Random& random, const SliceSegment& segment, Choices& choices);

}  // namespace bitexact::hevc
