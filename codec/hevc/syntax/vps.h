#pragma once

#include <array>
#include <vector>

#include "codec/hevc/syntax/sps.h"

namespace bitexact::hevc {

struct Vps {
  struct Hrd {
    int hrd_layer_set_idx = 0;
    bool cprms_present_flag = true;
    HrdParameters parameters;

    bool operator==(const Hrd&) const = default;
  };

  int vps_video_parameter_set_id = 0;
  bool vps_base_layer_internal_flag = true;
  bool vps_base_layer_available_flag = true;
  int vps_max_layers_minus1 = 0;
  int vps_max_sub_layers_minus1 = 0;
  bool vps_temporal_id_nesting_flag = true;
  int vps_reserved_0xffff_16bits = 0xffff;
  ProfileTierLevel ptl;
  SubLayerOrdering ordering;
  int vps_max_layer_id = 0;
  int vps_num_layer_sets_minus1 = 0;
  std::vector<std::array<bool, 64>> layer_id_included_flag;
  bool vps_timing_info_present_flag = false;
  TimingInfo timing;
  int vps_num_hrd_parameters = 0;
  std::vector<Hrd> hrds;
  bool vps_extension_flag = false;
  std::vector<bool> vps_extension_data_flag;

  bool operator==(const Vps&) const = default;
};

// The VPS of a stream that has only this SPS.
Vps vps_for(const Sps& sps);

// 7.3.2.1
void video_parameter_set_rbsp(HeaderCoder& c, Vps& vps);

}  // namespace bitexact::hevc
