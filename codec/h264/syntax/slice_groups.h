// Slice groups.
#pragma once

#include <cstdint>
#include <vector>

#include "codec/h264/syntax/slice_header.h"

namespace bitexact::h264 {

// 8.2.2: MbToSliceGroupMap.
std::vector<uint8_t> mb_to_slice_group_map(const Slice& slice);

}  // namespace bitexact::h264
