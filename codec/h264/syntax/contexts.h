// The context variables of a slice, by ctxIdx.
#pragma once

#include <array>

#include "codec/cabac/context.h"
#include "codec/h264/syntax/slice_header.h"

namespace bitexact::h264 {

// A variant's own follow the standard's. ordered-coeffs has the most.
inline constexpr int kStandardContexts = 1024;
using Contexts = std::array<Context, kStandardContexts + 1456>;

// The column of Tables 9-12 to 9-33.
inline int initialisation_column(const Slice& slice) {
  return slice.type() == SliceType::I ? 0 : 1 + slice.header.cabac_init_idc;
}
using InitialisationProbe = probe::Table<probe::kH264, "context initialisation", "ctxIdx 0..1023",
                                         "I slice|cabac_init_idc 0|cabac_init_idc 1|cabac_init_idc 2", "m|n">;

// 9.3.1.1
void initialise_contexts(Contexts& contexts, const Slice& slice);

}  // namespace bitexact::h264
