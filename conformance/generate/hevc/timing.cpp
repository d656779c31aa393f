#include "conformance/generate/hevc/timing.h"

#include "conformance/generate/hevc/usability.h"
#include "conformance/generate/sei_payload.h"

namespace bitexact::hevc {
namespace {

// Pictures leave the CPB at equal intervals, and are output at equal intervals after a fixed delay.
struct Schedule {
  Schedule(const Sps& sps, const SequencePlan& plan, int index) {
    const std::vector<PlannedPicture>& pictures = plan.pictures;
    const auto rank_of = [&](int i) {
      return std::count_if(pictures.begin(), pictures.end(),
                           [&](auto& p) { return p.poc < pictures[i].poc; });
    };
    int64_t delay = 0;
    for (int i = 0; i < std::ssize(pictures); ++i) delay = std::max(delay, i - rank_of(i));
    output_rank = rank_of(index);
    if (!sps.vui.vui_hrd_parameters_present_flag) return;
    const int64_t interval = picture_interval(sps.vui.timing);
    output_delay = interval * (output_rank + delay - index);
    for (int i = 0; i < index; ++i) {
      if (pictures[i].nal.is_irap()) since_period = interval * (index - i);
      if (pictures[i].nal.anchors_poc()) since_anchor = interval * (index - i);
    }
  }

  int64_t output_rank = 0;
  // In clock ticks:
  int64_t output_delay = 0;
  int64_t since_period = 1;
  int64_t since_anchor = 1;  // prevNonDiscardablePic
};

// D.2.2. Each delay is the time that fills its CPB.
SeiMessage buffering_period(Recipe& recipe, const Sps& sps, const Schedule& schedule) {
  const HrdCommon& hrd = sps.vui.hrd.common;
  const HrdParameters::SubLayer& layer = sps.vui.hrd.sub_layers[sps.sps_max_sub_layers_minus1];
  SeiPayload p(recipe.diagnostics);
  p.ue("bp_seq_parameter_set_id", sps.sps_seq_parameter_set_id);
  if (!hrd.sub_pic_hrd_params_present_flag) p.u("irap_cpb_params_present_flag", 1, 0);
  p.u("concatenation_flag", 1, 0);
  p.u("au_cpb_removal_delay_delta_minus1", hrd.au_cpb_removal_delay_length_minus1 + 1,
      schedule.since_anchor - 1);
  const auto delay = [&](int64_t size_minus1, int size_scale, int64_t rate_minus1) {
    const int bits = hrd.initial_cpb_removal_delay_length_minus1 + 1;
    p.u("initial_cpb_removal_delay", bits,
        90'000 * ((size_minus1 + 1) << (4 + size_scale)) / ((rate_minus1 + 1) << (6 + hrd.bit_rate_scale)));
    p.u("initial_cpb_removal_offset", bits, 0);
  };
  for (const auto* cpbs : {&layer.nal, &layer.vcl}) {
    for (const CpbSpecification& cpb : *cpbs) {
      delay(cpb.cpb_size_value_minus1, hrd.cpb_size_scale, cpb.bit_rate_value_minus1);
      if (hrd.sub_pic_hrd_params_present_flag)
        delay(cpb.cpb_size_du_value_minus1, hrd.cpb_size_du_scale, cpb.bit_rate_du_value_minus1);
    }
  }
  return p.message(0);
}

bool has_delays(const Sps& sps) {
  const HrdCommon& hrd = sps.vui.hrd.common;
  return hrd.nal_hrd_parameters_present_flag || hrd.vcl_hrd_parameters_present_flag;
}

// D.2.3
SeiMessage pic_timing(Recipe& recipe, const Sps& sps, const Schedule& schedule, int nal_units) {
  const HrdCommon& hrd = sps.vui.hrd.common;
  SeiPayload p(recipe.diagnostics);
  if (sps.vui.frame_field_info_present_flag) {
    const ProfileIndication& general = sps.ptl.general;
    p.u("pic_struct", 4, sps.vui.field_seq_flag ? 1 + schedule.output_rank % 2 : 0);
    p.u("source_scan_type", 2, general.progressive_source_flag ? 1 : general.interlaced_source_flag ? 0 : 2);
    p.u("duplicate_flag", 1, 0);
  }
  if (!has_delays(sps)) return p.message(1);
  p.u("au_cpb_removal_delay_minus1", hrd.au_cpb_removal_delay_length_minus1 + 1, schedule.since_period - 1);
  p.u("pic_dpb_output_delay", hrd.dpb_output_delay_length_minus1 + 1, schedule.output_delay);
  if (hrd.sub_pic_hrd_params_present_flag)
    p.u("pic_dpb_output_du_delay", hrd.dpb_output_delay_du_length_minus1 + 1,
        schedule.output_delay * (hrd.tick_divisor_minus2 + 2));
  if (hrd.sub_pic_cpb_params_in_pic_timing_sei_flag) {
    p.ue("num_decoding_units_minus1", 0);
    p.u("du_common_cpb_removal_delay_flag", 1, 0);
    p.ue("num_nalus_in_du_minus1", nal_units - 1);
  }
  return p.message(1);
}

// D.2.22
SeiMessage decoding_unit_info(Recipe& recipe, const HrdCommon& hrd) {
  SeiPayload p(recipe.diagnostics);
  p.ue("decoding_unit_idx", 0);
  p.u("du_spt_cpb_removal_delay_increment", hrd.du_cpb_removal_delay_increment_length_minus1 + 1, 0);
  p.u("dpb_output_du_delay_present_flag", 1, 0);
  return p.message(130);
}

}  // namespace

std::vector<SeiMessage> timing_messages(Recipe& recipe, const Sps& sps, const SequencePlan& plan, int index,
                                        int nal_units) {
  std::vector<SeiMessage> messages;
  if (!has_delays(sps) && !sps.vui.frame_field_info_present_flag) return messages;
  const HrdCommon& hrd = sps.vui.hrd.common;
  const Schedule schedule(sps, plan, index);
  if (has_delays(sps) && plan.pictures[index].nal.is_irap())
    messages.push_back(buffering_period(recipe, sps, schedule));
  messages.push_back(pic_timing(recipe, sps, schedule, nal_units));
  if (hrd.sub_pic_hrd_params_present_flag && !hrd.sub_pic_cpb_params_in_pic_timing_sei_flag)
    messages.push_back(decoding_unit_info(recipe, hrd));
  return messages;
}

}  // namespace bitexact::hevc
