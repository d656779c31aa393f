#pragma once

#include <array>
#include <cstdint>

#include "codec/coder/header_coder.h"

namespace bitexact::hevc {

inline constexpr int kMaxSubLayers = 7;

// The elements that the syntax repeats with the prefixes general_ and sub_layer_.
struct ProfileIndication {
  bool indicates(int idc) const { return profile_idc == idc || profile_compatibility_flag[idc]; }
  bool operator==(const ProfileIndication&) const = default;

  int profile_space = 0;
  bool tier_flag = false;
  int profile_idc = 0;
  std::array<bool, 32> profile_compatibility_flag{};
  bool progressive_source_flag = false;
  bool interlaced_source_flag = false;
  bool non_packed_constraint_flag = false;
  bool frame_only_constraint_flag = false;
  // These nine bits are reserved in the profiles that do not define them.
  bool max_12bit_constraint_flag = false;
  bool max_10bit_constraint_flag = false;
  bool max_8bit_constraint_flag = false;
  bool max_422chroma_constraint_flag = false;
  bool max_420chroma_constraint_flag = false;
  bool max_monochrome_constraint_flag = false;
  bool intra_constraint_flag = false;
  bool one_picture_only_constraint_flag = false;
  bool lower_bit_rate_constraint_flag = false;
  bool max_14bit_constraint_flag = false;
  std::array<uint32_t, 2> reserved_zero_33bits{};  // 1 bit, then 32
  bool inbld_flag = false;
};

struct ProfileTierLevel {
  struct SubLayer {
    bool sub_layer_profile_present_flag = false;
    bool sub_layer_level_present_flag = false;
    int reserved_zero_2bits = 0;
    ProfileIndication profile;
    int sub_layer_level_idc = 0;

    bool operator==(const SubLayer&) const = default;
  };

  ProfileIndication general;
  int general_level_idc = 0;
  std::array<SubLayer, 8> sub_layers{};

  bool operator==(const ProfileTierLevel&) const = default;
};

// 7.3.3 with profilePresentFlag 1
void profile_tier_level(HeaderCoder& c, ProfileTierLevel& ptl, int maxNumSubLayersMinus1);

}  // namespace bitexact::hevc
