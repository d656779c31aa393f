// The context variables of a slice, by ctxIdx.
#pragma once

#include <array>

#include "codec/cabac/context.h"
#include "codec/h264/syntax/slice_header.h"

namespace bitexact::h264 {

// A variant's own follow the standard's. ordered-coeffs has the most.
inline constexpr int kStandardContexts = 1024;
using Contexts = std::array<Context, kStandardContexts + 1456>;

// 9.3.1.1
void initialise_contexts(Contexts& contexts, const Slice& slice);

}  // namespace bitexact::h264
