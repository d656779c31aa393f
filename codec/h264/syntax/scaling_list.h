// Scaling lists, as they are coded and as they come out.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "codec/bits/probe.h"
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

// Tables 7-3 and 7-4, for list `i` of those.
std::array<uint8_t, 64> default_scaling_list(size_t i);
using DefaultListProbe = probe::Table<probe::kH264, "default scaling list",
                                      "4x4 intra|4x4 inter|8x8 intra|8x8 inter", "idx 0..63">;
constexpr size_t default_list_of(size_t i) { return i < 6 ? i / 3 : 2 + i % 2; }

// 7.4.2.1.1 and 7.4.2.2
ScalingMatrix scaling_matrix(const ScalingLists& sequence_level, const ScalingLists& picture_level);

}  // namespace bitexact::h264
