// The context variables of a slice, by ctxIdx.
#pragma once

#include <array>

#include "codec/cabac/context.h"
#include "codec/h264/syntax/slice_header.h"

namespace bitexact::h264 {

using Contexts = std::array<Context, 1024>;

// 9.3.1.1
void initialise_contexts(Contexts& contexts, const Slice& slice);

}  // namespace bitexact::h264
