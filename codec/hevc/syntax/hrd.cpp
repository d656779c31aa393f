#include "codec/hevc/syntax/hrd.h"

namespace bitexact::hevc {
namespace {

void common_information(HeaderCoder& c, HrdCommon& h) {
  c.flag("nal_hrd_parameters_present_flag", h.nal_hrd_parameters_present_flag);
  c.flag("vcl_hrd_parameters_present_flag", h.vcl_hrd_parameters_present_flag);
  if (!h.nal_hrd_parameters_present_flag && !h.vcl_hrd_parameters_present_flag) return;
  c.flag("sub_pic_hrd_params_present_flag", h.sub_pic_hrd_params_present_flag);
  if (h.sub_pic_hrd_params_present_flag) {
    c.u("tick_divisor_minus2", 8, h.tick_divisor_minus2);
    c.u("du_cpb_removal_delay_increment_length_minus1", 5, h.du_cpb_removal_delay_increment_length_minus1);
    c.flag("sub_pic_cpb_params_in_pic_timing_sei_flag", h.sub_pic_cpb_params_in_pic_timing_sei_flag);
    c.u("dpb_output_delay_du_length_minus1", 5, h.dpb_output_delay_du_length_minus1);
  }
  c.u("bit_rate_scale", 4, h.bit_rate_scale);
  c.u("cpb_size_scale", 4, h.cpb_size_scale);
  if (h.sub_pic_hrd_params_present_flag) c.u("cpb_size_du_scale", 4, h.cpb_size_du_scale);
  c.u("initial_cpb_removal_delay_length_minus1", 5, h.initial_cpb_removal_delay_length_minus1);
  c.u("au_cpb_removal_delay_length_minus1", 5, h.au_cpb_removal_delay_length_minus1);
  c.u("dpb_output_delay_length_minus1", 5, h.dpb_output_delay_length_minus1);
}

// E.2.3. Each specification has a higher rate than the one before it, and no larger a buffer.
void sub_layer_hrd_parameters(HeaderCoder& c, std::vector<CpbSpecification>& cpbs, int CpbCnt,
                              const HrdCommon& common) {
  const Clause clause(c, "E.3.3");
  cpbs.resize(CpbCnt);
  for (int i = 0; i < CpbCnt; ++i) {
    const auto rate = [&](const char* name, uint32_t CpbSpecification::*field) {
      const int64_t least = i > 0 ? cpbs[i - 1].*field + int64_t{1} : 0;
      c.ue({name, i}, cpbs[i].*field, harmless({least, kAnyUe.max - (CpbCnt - 1 - i)}));
    };
    const auto size = [&](const char* name, uint32_t CpbSpecification::*field) {
      c.ue({name, i}, cpbs[i].*field, harmless({0, i > 0 ? cpbs[i - 1].*field : kAnyUe.max}));
    };
    rate("bit_rate_value_minus1", &CpbSpecification::bit_rate_value_minus1);
    size("cpb_size_value_minus1", &CpbSpecification::cpb_size_value_minus1);
    if (common.sub_pic_hrd_params_present_flag) {
      size("cpb_size_du_value_minus1", &CpbSpecification::cpb_size_du_value_minus1);
      rate("bit_rate_du_value_minus1", &CpbSpecification::bit_rate_du_value_minus1);
    }
    c.flag({"cbr_flag", i}, cpbs[i].cbr_flag);
  }
}

}  // namespace

void timing_info(HeaderCoder& c, TimingInfo& t, bool in_vps) {
  constexpr Range kNotZero = harmless({1, 0xffffffff});
  c.u(in_vps ? "vps_num_units_in_tick" : "vui_num_units_in_tick", 32, t.num_units_in_tick, kNotZero);
  c.u(in_vps ? "vps_time_scale" : "vui_time_scale", 32, t.time_scale, kNotZero);
  c.flag(in_vps ? "vps_poc_proportional_to_timing_flag" : "vui_poc_proportional_to_timing_flag",
         t.poc_proportional_to_timing_flag);
  if (t.poc_proportional_to_timing_flag)
    c.ue(in_vps ? "vps_num_ticks_poc_diff_one_minus1" : "vui_num_ticks_poc_diff_one_minus1",
         t.num_ticks_poc_diff_one_minus1, kAnyUe);
}

void hrd_parameters(HeaderCoder& c, HrdParameters& hrd, bool commonInfPresentFlag,
                    int maxNumSubLayersMinus1) {
  const Clause clause(c, "E.3.2");
  if (commonInfPresentFlag) common_information(c, hrd.common);
  for (int i = 0; i <= maxNumSubLayersMinus1; ++i) {
    HrdParameters::SubLayer& layer = hrd.sub_layers[i];
    c.flag({"fixed_pic_rate_general_flag", i}, layer.fixed_pic_rate_general_flag);
    if (!layer.fixed_pic_rate_general_flag)
      c.flag({"fixed_pic_rate_within_cvs_flag", i}, layer.fixed_pic_rate_within_cvs_flag);
    else
      c.infer(layer.fixed_pic_rate_within_cvs_flag, true);
    if (layer.fixed_pic_rate_within_cvs_flag)
      c.ue({"elemental_duration_in_tc_minus1", i}, layer.elemental_duration_in_tc_minus1,
           harmless({0, 2047}));
    else
      c.flag({"low_delay_hrd_flag", i}, layer.low_delay_hrd_flag);
    if (!layer.low_delay_hrd_flag) c.ue({"cpb_cnt_minus1", i}, layer.cpb_cnt_minus1, {0, 31});
    if (hrd.common.nal_hrd_parameters_present_flag)
      sub_layer_hrd_parameters(c, layer.nal, layer.cpb_cnt_minus1 + 1, hrd.common);
    if (hrd.common.vcl_hrd_parameters_present_flag)
      sub_layer_hrd_parameters(c, layer.vcl, layer.cpb_cnt_minus1 + 1, hrd.common);
  }
}

}  // namespace bitexact::hevc
