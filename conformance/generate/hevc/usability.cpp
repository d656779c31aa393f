#include "conformance/generate/hevc/usability.h"

#include <memory>
#include <numeric>

namespace bitexact::hevc {
namespace {

// The level of still pictures without limits
constexpr int kLevel85 = 255;

ProfileIndication draw_indication(Recipe& recipe, int level_idc, bool spare) {
  const Profile& profile = recipe.profile;
  ProfileIndication p = profile.indication();
  p.tier_flag = level_idc == kLevel85 || (level_idc >= 120 && recipe.flag("general_tier_flag", 25));
  for (int j = 1; j <= 2; ++j)
    if (j != profile.idc && recipe.random.chance(20)) p.profile_compatibility_flag[j] = false;
  const bool fields = recipe.has("field_seq_flag");
  p.interlaced_source_flag = recipe.flag("general_interlaced_source_flag", fields ? 80 : 15);
  // Both together need picture timing messages, and so a VUI.
  const bool may_be_both = spare || recipe.has("vui_parameters_present_flag");
  p.progressive_source_flag =
      (!p.interlaced_source_flag || may_be_both) && recipe.flag("general_progressive_source_flag", 75);
  p.non_packed_constraint_flag = recipe.flag("general_non_packed_constraint_flag", 60);
  p.frame_only_constraint_flag = !fields && recipe.flag("general_frame_only_constraint_flag", 70);
  if (profile.idc >= 4 && profile.pictures != Profile::kAny)
    p.lower_bit_rate_constraint_flag = recipe.flag("general_lower_bit_rate_constraint_flag", 60);
  if (recipe.has("reserved-values") && recipe.flag("general_reserved_zero_33bits", 50))
    p.reserved_zero_33bits = {1, recipe.random.between<uint32_t>(1, 0xffffffff)};
  return p;
}

// Tables E.1 and E.3 to E.5, without their reserved values
void limit_signal(Random& random, const Sps& sps, Choices& choices) {
  const VideoSignal& signal = sps.vui.signal;
  choices.set("aspect_ratio_idc", [&] { return random.chance(35) ? kExtendedSar : choices.any({0, 16}); });
  const auto any_side = [&](const Range& range) {
    return random.chance(40) ? range.max * random.between(0, 1) : choices.any(range);
  };
  choices.set("sar_width", any_side);
  choices.set("sar_height", [&signal, any_side](const Range& range) {
    const int64_t height = any_side(range);
    return signal.sar_width == 0 || height == 0      ? height
           : std::gcd(height, signal.sar_width) == 1 ? height
                                                     : 1;
  });
  choices.prefer("colour_primaries", random.pick({1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 22}));
  choices.prefer("transfer_characteristics",
                 random.chance(20) ? random.between(1, 2) : random.between(4, 18));
  choices.set("matrix_coeffs", [&] {
    std::vector<int> lots = {1, 2, 4, 5, 6, 7, 9, 10, 11, 14};
    if (signal.colour_primaries != 2) lots.insert(lots.end(), {12, 13});
    if (sps.BitDepth(0) == sps.BitDepth(1)) lots.push_back(8);
    if (sps.BitDepth(0) == sps.BitDepth(1) && sps.chroma_format_idc == 3) lots.insert(lots.end(), 6, 0);
    return random.pick(lots);
  });
}

void limit_restrictions(const Recipe& recipe, const Shape& shape, Choices& choices) {
  if (shape.format.planes() > 1) choices.prefer("neutral_chroma_indication_flag", 0);
  if (shape.tiles) choices.prefer("tiles_fixed_structure_flag", 0);
  for (const char* name :
       {"min_spatial_segmentation_idc", "max_bytes_per_pic_denom", "max_bits_per_min_cu_denom"})
    choices.prefer(name, 0);
  if (recipe.profile.pictures != Profile::kAny) return;
  choices.prefer("motion_vectors_over_pic_boundaries_flag", 1);
  choices.prefer("restricted_ref_pic_lists_flag", 0);
  for (const char* name : {"log2_max_mv_length_horizontal", "log2_max_mv_length_vertical"})
    choices.prefer(name, 15);
}

// Each CPB has a little more rate than the one before, and a little less room.
void limit_cpbs(const Level& level, const HrdCommon& common, Choices& choices) {
  const auto near = [&](const char* name, int64_t bits, int unit_bits, const int& scale, int step) {
    choices.set(name, [=, &scale](const Name& cpb, const Range&) {
      return (bits >> (unit_bits + scale)) - 1 + step * cpb.i;
    });
  };
  near("bit_rate_value_minus1", kCpbFactor * level.MaxBR, 6, common.bit_rate_scale, 1);
  near("bit_rate_du_value_minus1", kCpbFactor * level.MaxBR, 6, common.bit_rate_scale, 1);
  near("cpb_size_value_minus1", kCpbFactor * level.MaxCPB, 4, common.cpb_size_scale, -1);
  near("cpb_size_du_value_minus1", kCpbFactor * level.MaxCPB, 4, common.cpb_size_du_scale, -1);
  for (const char* name : {"bit_rate_scale", "cpb_size_scale", "cpb_size_du_scale"})
    choices.within(name, 0, 4);
  choices.prefer("cbr_flag", 0);
}

// Parameters that the messages of timing.cpp can keep.
void limit_hrd(Random& random, const SequencePlan& plan, const Sps& sps, Choices& choices) {
  const auto [units, scale] =
      random.pick<std::pair<int, int>>({{1, 1}, {1, 25}, {1001, 30'000}, {540'000, 27'000'000}});
  choices.prefer("vui_timing_info_present_flag", 1);
  choices.prefer("vui_num_units_in_tick", units);
  choices.prefer("vui_time_scale", scale);
  choices.prefer("vui_poc_proportional_to_timing_flag", 0);
  for (const char* name : {"nal_hrd_parameters_present_flag", "vcl_hrd_parameters_present_flag"})
    choices.chance(name, 70);
  choices.within("initial_cpb_removal_delay_length_minus1", 18, 31);
  choices.within("au_cpb_removal_delay_length_minus1", 23, 31);
  choices.within("dpb_output_delay_length_minus1", 15, 31);
  choices.within("dpb_output_delay_du_length_minus1", 23, 31);

  // Only the whole stream has a fixed rate, and only if each of its pictures is output.
  const bool fixed =
      random.chance(50) && std::all_of(plan.pictures.begin(), plan.pictures.end(),
                                       [&](auto& p) { return p.pic_output_flag && !plan.skips(p); });
  const bool general = fixed && random.chance(50);
  const auto in_highest = [&](const char* name, bool value) {
    choices.set(name, [&plan, value](const Name& layer, const Range&) {
      return value && layer.i == plan.sub_layers - 1;
    });
  };
  in_highest("fixed_pic_rate_general_flag", general);
  in_highest("fixed_pic_rate_within_cvs_flag", fixed);
  choices.set("elemental_duration_in_tc_minus1", [&] { return picture_interval(sps.vui.timing) - 1; });
  choices.prefer("low_delay_hrd_flag", !fixed && random.chance(40));
  choices.prefer("cpb_cnt_minus1", random.pick({0, 0, 1, 2, 31}));
  const Level* level = level_of(sps.ptl.general_level_idc);
  limit_cpbs(level != nullptr ? *level : levels().back(), sps.vui.hrd.common, choices);
}

void limit_timing(Recipe& recipe, Choices& choices) {
  Random& random = recipe.random;
  if (random.chance(30)) {
    choices.prefer("vui_poc_proportional_to_timing_flag", 0);
    return;
  }
  const int units = random.pick({1, 1001});
  choices.prefer("vui_num_units_in_tick", units);
  choices.prefer("vui_time_scale", (units > 1 ? 1000 : 1) * random.between(24, 60));
  // A step of the order count then lasts long enough for any level.
  choices.within("vui_num_ticks_poc_diff_one_minus1", 60 * kSecondsPerPicture, recipe.largest_ue());
}

}  // namespace

int64_t picture_interval(const TimingInfo& timing) {
  return (int64_t{kSecondsPerPicture} * timing.time_scale + timing.num_units_in_tick - 1) /
         timing.num_units_in_tick;
}

void plan_profile_tier_level(Recipe& recipe, const Level& level, bool spare, Sps& sps) {
  ProfileTierLevel& ptl = sps.ptl;
  const bool unlimited = recipe.profile.pictures == Profile::kOnePicture && sps.CtbSizeY() > 16 &&
                         recipe.pins.allows("general_level_idc", kLevel85) &&
                         recipe.random.chance(spare ? 40 : 10);
  ptl.general_level_idc = unlimited ? kLevel85 : level.idc;
  ptl.general = draw_indication(recipe, ptl.general_level_idc, spare);
  for (int i = 0; i < std::ssize(ptl.sub_layers); ++i) {
    ProfileTierLevel::SubLayer& layer = ptl.sub_layers[i];
    if (i >= sps.sps_max_sub_layers_minus1) {
      if (sps.sps_max_sub_layers_minus1 > 0 && recipe.has("reserved-values"))
        layer.reserved_zero_2bits = recipe.any("reserved_zero_2bits", {0, 3});
      continue;
    }
    layer.sub_layer_profile_present_flag = recipe.flag("sub_layer_profile_present_flag", 40);
    layer.sub_layer_level_present_flag = recipe.flag("sub_layer_level_present_flag", 50);
    if (layer.sub_layer_profile_present_flag) layer.profile = ptl.general;
    if (layer.sub_layer_level_present_flag) layer.sub_layer_level_idc = ptl.general_level_idc;
  }
}

void limit_spare_hrd(Choices& choices) {
  const Level& level = *level_of(120);
  struct Drawn {
    int64_t bit_rate_scale = 0;
    int64_t cpb_size_scale = 0;
    int64_t cpb_size_du_scale = 0;
    int64_t last = 0;
  };
  const auto drawn = std::make_shared<Drawn>();
  const auto noted = [&](const char* name, int64_t Drawn::*field) {
    choices.set(
        name, [&choices, drawn, field](const Range& range) { return (*drawn).*field = choices.any(range); });
  };
  noted("bit_rate_scale", &Drawn::bit_rate_scale);
  noted("cpb_size_scale", &Drawn::cpb_size_scale);
  noted("cpb_size_du_scale", &Drawn::cpb_size_du_scale);
  choices.set("cpb_cnt_minus1", [&choices, drawn](const Range& range) {
    const int64_t any = choices.any(range);
    return drawn->last = any == range.max ? any : any % 3;
  });
  choices.set("low_delay_hrd_flag", [&choices, drawn](const Range& range) {
    drawn->last = 0;
    return choices.any(range);
  });
  // The first CPB has the lowest rate, and the last the least room.
  const auto bounded = [&](const char* name, int64_t bits, int unit_bits, int64_t Drawn::*scale, bool first) {
    choices.set(name, [=, &choices](const Name& cpb, const Range& range) {
      const int64_t most =
          cpb.i == (first ? 0 : drawn->last) ? (bits >> (unit_bits + (*drawn).*scale)) - 1 : range.max;
      return choices.any({range.min, std::min(range.max, most)});
    });
  };
  bounded("bit_rate_value_minus1", kCpbFactor * level.MaxBR, 6, &Drawn::bit_rate_scale, true);
  bounded("bit_rate_du_value_minus1", kCpbFactor * level.MaxBR, 6, &Drawn::bit_rate_scale, true);
  bounded("cpb_size_value_minus1", kCpbFactor * level.MaxCPB, 4, &Drawn::cpb_size_scale, false);
  bounded("cpb_size_du_value_minus1", kCpbFactor * level.MaxCPB, 4, &Drawn::cpb_size_du_scale, false);
}

void limit_vui(Recipe& recipe, const Shape& shape, const SequencePlan& plan, const Sps& sps,
               Choices& choices) {
  Random& random = recipe.random;
  const ProfileIndication& general = sps.ptl.general;
  limit_signal(random, sps, choices);
  if (general.frame_only_constraint_flag) choices.prefer("field_seq_flag", 0);
  const bool mixed_source = general.progressive_source_flag && general.interlaced_source_flag;
  choices.chance("frame_field_info_present_flag", mixed_source ? 100 : 25);
  if (plan.pictures.empty()) {
    for (const char* name : {"vui_parameters_present_flag", "vui_timing_info_present_flag",
                             "vui_hrd_parameters_present_flag", "bitstream_restriction_flag"})
      choices.chance(name, 80);
    return limit_spare_hrd(choices);
  }
  limit_restrictions(recipe, shape, choices);
  if (recipe.has("vui_hrd_parameters_present_flag"))
    limit_hrd(random, plan, sps, choices);
  else
    limit_timing(recipe, choices);
}

}  // namespace bitexact::hevc
