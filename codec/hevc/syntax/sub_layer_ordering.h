// The DPB sizes that the VPS and the SPS both carry, with the prefixes vps_ and sps_.
#pragma once

#include <algorithm>
#include <array>

#include "codec/hevc/syntax/profile_tier_level.h"

namespace bitexact::hevc {

inline constexpr int kMaxDpbSize = 16;

struct SubLayerOrdering {
  struct Layer {
    int max_dec_pic_buffering_minus1 = 0;
    int max_num_reorder_pics = 0;
    uint32_t max_latency_increase_plus1 = 0;

    bool operator==(const Layer&) const = default;
  };

  bool sub_layer_ordering_info_present_flag = false;
  std::array<Layer, kMaxSubLayers> layers{};

  bool operator==(const SubLayerOrdering&) const = default;
};

inline void sub_layer_ordering_info(HeaderCoder& c, SubLayerOrdering& o, int max_sub_layers_minus1,
                                    bool in_vps) {
  c.flag(in_vps ? "vps_sub_layer_ordering_info_present_flag" : "sps_sub_layer_ordering_info_present_flag",
         o.sub_layer_ordering_info_present_flag);
  const int first = o.sub_layer_ordering_info_present_flag ? 0 : max_sub_layers_minus1;
  constexpr Range kPictures{0, kMaxDpbSize - 1};
  SubLayerOrdering::Layer below;
  for (int i = first; i <= max_sub_layers_minus1; below = o.layers[i++]) {
    SubLayerOrdering::Layer& layer = o.layers[i];
    c.ue({in_vps ? "vps_max_dec_pic_buffering_minus1" : "sps_max_dec_pic_buffering_minus1", i},
         layer.max_dec_pic_buffering_minus1, harmless({below.max_dec_pic_buffering_minus1, kPictures.max}),
         kPictures);
    c.ue({in_vps ? "vps_max_num_reorder_pics" : "sps_max_num_reorder_pics", i}, layer.max_num_reorder_pics,
         harmless({below.max_num_reorder_pics, layer.max_dec_pic_buffering_minus1}), kPictures);
    c.ue({in_vps ? "vps_max_latency_increase_plus1" : "sps_max_latency_increase_plus1", i},
         layer.max_latency_increase_plus1, kAnyUe);
  }
  for (int i = 0; i < first; ++i) c.infer(o.layers[i], o.layers[first]);
}

}  // namespace bitexact::hevc
