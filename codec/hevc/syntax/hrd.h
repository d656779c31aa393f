// Timing and HRD parameters, which the VPS and the VUI both carry.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "codec/hevc/syntax/profile_tier_level.h"

namespace bitexact::hevc {

struct HrdCommon {
  bool nal_hrd_parameters_present_flag = false;
  bool vcl_hrd_parameters_present_flag = false;
  bool sub_pic_hrd_params_present_flag = false;
  int tick_divisor_minus2 = 0;
  int du_cpb_removal_delay_increment_length_minus1 = 0;
  bool sub_pic_cpb_params_in_pic_timing_sei_flag = false;
  int dpb_output_delay_du_length_minus1 = 0;
  int bit_rate_scale = 0;
  int cpb_size_scale = 0;
  int cpb_size_du_scale = 0;
  int initial_cpb_removal_delay_length_minus1 = 23;
  int au_cpb_removal_delay_length_minus1 = 23;
  int dpb_output_delay_length_minus1 = 23;

  bool operator==(const HrdCommon&) const = default;
};

struct CpbSpecification {
  uint32_t bit_rate_value_minus1 = 0;
  uint32_t cpb_size_value_minus1 = 0;
  uint32_t cpb_size_du_value_minus1 = 0;
  uint32_t bit_rate_du_value_minus1 = 0;
  bool cbr_flag = false;

  bool operator==(const CpbSpecification&) const = default;
};

struct HrdParameters {
  struct SubLayer {
    bool fixed_pic_rate_general_flag = false;
    bool fixed_pic_rate_within_cvs_flag = false;
    uint32_t elemental_duration_in_tc_minus1 = 0;
    bool low_delay_hrd_flag = false;
    int cpb_cnt_minus1 = 0;
    std::vector<CpbSpecification> nal;
    std::vector<CpbSpecification> vcl;

    bool operator==(const SubLayer&) const = default;
  };

  HrdCommon common;
  std::array<SubLayer, kMaxSubLayers> sub_layers;

  bool operator==(const HrdParameters&) const = default;
};

// The elements that the syntax repeats with the prefixes vps_ and vui_.
struct TimingInfo {
  uint32_t num_units_in_tick = 0;
  uint32_t time_scale = 0;
  bool poc_proportional_to_timing_flag = false;
  uint32_t num_ticks_poc_diff_one_minus1 = 0;

  bool operator==(const TimingInfo&) const = default;
};

void timing_info(HeaderCoder& c, TimingInfo& t, bool in_vps);

// E.2.2
void hrd_parameters(HeaderCoder& c, HrdParameters& hrd, bool commonInfPresentFlag, int maxNumSubLayersMinus1);

}  // namespace bitexact::hevc
