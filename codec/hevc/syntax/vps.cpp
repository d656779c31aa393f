#include "codec/hevc/syntax/vps.h"

namespace bitexact::hevc {
namespace {

void layer_sets(HeaderCoder& c, Vps& vps) {
  c.u("vps_max_layer_id", 6, vps.vps_max_layer_id, others_reserved({0, 62}));
  c.ue("vps_num_layer_sets_minus1", vps.vps_num_layer_sets_minus1, {0, 1023});
  vps.layer_id_included_flag.resize(vps.vps_num_layer_sets_minus1 + 1);
  for (int i = 1; i <= vps.vps_num_layer_sets_minus1; ++i)
    for (int j = 0; j <= vps.vps_max_layer_id; ++j)
      c.flag({"layer_id_included_flag", i, j}, vps.layer_id_included_flag[i][j]);
}

void timing_and_hrd(HeaderCoder& c, Vps& vps) {
  timing_info(c, vps.timing, true);
  c.ue("vps_num_hrd_parameters", vps.vps_num_hrd_parameters, {0, vps.vps_num_layer_sets_minus1 + 1});
  vps.hrds.resize(vps.vps_num_hrd_parameters);
  for (int i = 0; i < vps.vps_num_hrd_parameters; ++i) {
    Vps::Hrd& hrd = vps.hrds[i];
    c.ue({"hrd_layer_set_idx", i}, hrd.hrd_layer_set_idx, harmless({0, vps.vps_num_layer_sets_minus1}));
    if (i > 0) c.flag({"cprms_present_flag", i}, hrd.cprms_present_flag);
    if (i > 0 && !hrd.cprms_present_flag) c.infer(hrd.parameters.common, vps.hrds[i - 1].parameters.common);
    hrd_parameters(c, hrd.parameters, hrd.cprms_present_flag, vps.vps_max_sub_layers_minus1);
  }
}

}  // namespace

Vps vps_for(const Sps& sps) {
  Vps vps;
  vps.vps_video_parameter_set_id = sps.sps_video_parameter_set_id;
  vps.vps_max_sub_layers_minus1 = sps.sps_max_sub_layers_minus1;
  vps.vps_temporal_id_nesting_flag = sps.sps_temporal_id_nesting_flag;
  vps.ptl = sps.ptl;
  vps.ordering = sps.ordering;
  return vps;
}

void video_parameter_set_rbsp(HeaderCoder& c, Vps& vps) {
  const Clause clause(c, "7.4.3.1");
  c.u("vps_video_parameter_set_id", 4, vps.vps_video_parameter_set_id);
  c.flag("vps_base_layer_internal_flag", vps.vps_base_layer_internal_flag, harmless(exactly(1)));
  c.flag("vps_base_layer_available_flag", vps.vps_base_layer_available_flag, harmless(exactly(1)));
  c.u("vps_max_layers_minus1", 6, vps.vps_max_layers_minus1, others_reserved({0, 62}));
  c.u("vps_max_sub_layers_minus1", 3, vps.vps_max_sub_layers_minus1, {0, kMaxSubLayers - 1});
  c.flag("vps_temporal_id_nesting_flag", vps.vps_temporal_id_nesting_flag,
         harmless({vps.vps_max_sub_layers_minus1 == 0, 1}));
  c.u("vps_reserved_0xffff_16bits", 16, vps.vps_reserved_0xffff_16bits, others_reserved(exactly(0xffff)));
  profile_tier_level(c, vps.ptl, vps.vps_max_sub_layers_minus1);
  sub_layer_ordering_info(c, vps.ordering, vps.vps_max_sub_layers_minus1, true);
  layer_sets(c, vps);
  c.flag("vps_timing_info_present_flag", vps.vps_timing_info_present_flag);
  if (vps.vps_timing_info_present_flag) timing_and_hrd(c, vps);
  c.flag("vps_extension_flag", vps.vps_extension_flag);
  if (vps.vps_extension_flag) c.extension_data("vps_extension_data_flag", vps.vps_extension_data_flag);
  rbsp_trailing_bits(c);
}

}  // namespace bitexact::hevc
