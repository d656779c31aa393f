// Scaling lists, as they are coded and as they come out.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "codec/coder/header_coder.h"

namespace bitexact::h264 {

struct ScalingList {
  bool present_flag = false;
  std::vector<int> delta_scale;

  bool operator==(const ScalingList&) const = default;
};

// Empty where a parameter set has no scaling matrix.
using ScalingLists = std::vector<ScalingList>;

// The first `count` lists of a parameter set, each after its flag.
void scaling_lists(HeaderCoder& c, ScalingLists& lists, int count, const char* flag_name);

// The twelve lists of Table 7-2, in zig-zag order. The first six have 16 entries.
using ScalingMatrix = std::array<std::array<uint8_t, 64>, 12>;

// 7.4.2.1.1 and 7.4.2.2
ScalingMatrix scaling_matrix(const ScalingLists& sequence_level, const ScalingLists& picture_level);

}  // namespace bitexact::h264
