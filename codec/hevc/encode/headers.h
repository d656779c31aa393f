// The parameter sets and slice headers that the encoder sends.
#pragma once

#include "codec/encode/picture_encoder.h"
#include "codec/hevc/syntax/slice_header.h"

namespace bitexact::hevc {

ActiveParameterSets choose_parameter_sets(const SequencePlan& sequence);
// A picture is one slice segment.
SliceSegment slice_segment_for(const SequencePlan& sequence, const PicturePlan& plan,
                               const ActiveParameterSets& active);

}  // namespace bitexact::hevc
