#include "conformance/generate/hevc/header_drawer.h"
#include "conformance/generate/hevc/parameter_sets.h"
#include "conformance/generate/hevc/usability.h"
#include "conformance/generate/redraw.h"

namespace bitexact::hevc {
namespace {

// 7.4.3.1 and 7.4.3.2.1: the VPS may promise less than the SPS.
void loosen(Recipe& recipe, Vps& vps) {
  const int highest = vps.vps_max_sub_layers_minus1;
  vps.vps_max_sub_layers_minus1 = recipe.any("vps_max_sub_layers_minus1", {highest, kMaxSubLayers - 1});
  vps.vps_temporal_id_nesting_flag =
      vps.vps_max_sub_layers_minus1 == 0 ||
      (vps.vps_temporal_id_nesting_flag && recipe.flag("vps_temporal_id_nesting_flag", 50));
  for (int i = 0; i < kMaxSubLayers; ++i) {
    vps.ordering.layers[i] = vps.ordering.layers[std::min(i, highest)];
    vps.ordering.layers[i].max_latency_increase_plus1 = 0;
    if (i >= highest) vps.ptl.sub_layers[i] = {};
  }
  vps.ordering.sub_layer_ordering_info_present_flag =
      recipe.flag("vps_sub_layer_ordering_info_present_flag", 50);
}

// Layer set i has the layers of the bits of i + 1, with the highest bit moved up to the highest layer. So no
// two are the same.
void plan_layer_sets(Recipe& recipe, Vps& vps) {
  Random& random = recipe.random;
  const int drawn = random.chance(8) ? 1023 : random.between(1, 4);
  const int sets = vps.vps_num_layer_sets_minus1 =
      recipe.steer("vps_num_layer_sets_minus1", {0, 1023}, drawn);
  const int top = std::max(1, floor_log2(sets + 1));
  vps.vps_max_layer_id = recipe.any("vps_max_layer_id", {top, sets > 100 ? top : 62});
  vps.vps_max_layers_minus1 = recipe.any("vps_max_layers_minus1", {top, vps.vps_max_layer_id});
  vps.layer_id_included_flag.resize(sets + 1);
  for (int i = 1; i <= sets; ++i)
    for (int bit = 0; bit <= top; ++bit)
      vps.layer_id_included_flag[i][bit == top ? vps.vps_max_layer_id : bit] = ((i + 1) >> bit & 1) != 0;
}

// E.3.1: where both have timing, it is the same.
void plan_timing(Recipe& recipe, const Vui& vui, Choices& choices, Vps& vps) {
  vps.vps_timing_info_present_flag =
      recipe.flag("vps_timing_info_present_flag", vui.vui_timing_info_present_flag ? 50 : 12);
  if (!vps.vps_timing_info_present_flag) return;
  if (!vui.vui_timing_info_present_flag) {
    choices.prefer("vps_num_units_in_tick", 1);
    choices.within("vps_time_scale", 24, 60);
    choices.within("vps_num_ticks_poc_diff_one_minus1", 60 * kSecondsPerPicture, recipe.largest_ue());
    return;
  }
  vps.timing = vui.timing;
  choices.keep({"vps_num_units_in_tick", "vps_time_scale", "vps_poc_proportional_to_timing_flag",
                "vps_num_ticks_poc_diff_one_minus1"});
}

void plan_spare_hrds(Recipe& recipe, Choices& choices, Vps& vps) {
  choices.chance("vps_timing_info_present_flag", 80);
  const int sets = vps.vps_num_layer_sets_minus1 + 1;
  vps.vps_num_hrd_parameters = recipe.any("vps_num_hrd_parameters", {0, std::min(sets, 3)});
  const int first = recipe.any("hrd_layer_set_idx", {0, sets - 1});
  for (int i = 0; i < vps.vps_num_hrd_parameters; ++i)
    vps.hrds.emplace_back().hrd_layer_set_idx = (first + i) % sets;
  limit_spare_hrd(choices);
}

Vps try_vps(Recipe& recipe, bool spare, const Sps& sps) {
  HeaderDrawer drawer(recipe);
  Choices& choices = drawer.choices;
  Vps vps = vps_for(sps);
  const bool hrd = !spare && sps.vui.vui_hrd_parameters_present_flag;
  if (!hrd && recipe.random.chance(25)) loosen(recipe, vps);
  if (recipe.has("higher-layers") || (spare && recipe.cautious() && recipe.random.chance(70)))
    plan_layer_sets(recipe, vps);
  // HM and FFmpeg refuse any other value.
  vps.vps_reserved_0xffff_16bits = recipe.steer("vps_reserved_0xffff_16bits", {0, 0xffff}, 0xffff);
  vps.vps_extension_flag = recipe.has("extension-data") && recipe.flag("vps_extension_flag", 60);
  if (vps.vps_extension_flag) vps.vps_extension_data_flag = any_extension_data(recipe.random);
  if (spare) {
    plan_spare_hrds(recipe, choices, vps);
  } else {
    plan_timing(recipe, sps.vui, choices, vps);
    choices.keep({"vps_timing_info_present_flag"});
  }
  choices.keep({"vps_video_parameter_set_id", "vps_max_layers_minus1", "vps_max_sub_layers_minus1",
                "vps_temporal_id_nesting_flag", "vps_reserved_0xffff_16bits",
                "vps_sub_layer_ordering_info_present_flag", "vps_max_dec_pic_buffering_minus1",
                "vps_max_num_reorder_pics", "vps_max_latency_increase_plus1", "vps_max_layer_id",
                "vps_num_layer_sets_minus1", "layer_id_included_flag", "vps_num_hrd_parameters",
                "hrd_layer_set_idx", "vps_extension_flag"});
  video_parameter_set_rbsp(drawer.coder, vps);
  for (size_t i = 0; i < vps.hrds.size(); ++i)
    for (size_t j = 0; j < i; ++j)
      if (vps.hrds[i].parameters == vps.hrds[j].parameters) invalid("7.4.3.1", "two HRDs are the same");
  if (hrd && vps.vps_timing_info_present_flag && recipe.flag("vps_num_hrd_parameters", 60)) {
    vps.vps_num_hrd_parameters = 1;
    vps.hrds = {{0, true, sps.vui.hrd}};
  }
  return vps;
}

}  // namespace

Vps draw_vps(Recipe& recipe, const SequencePlan& plan, const Sps& sps) {
  return redraw([&] { return try_vps(recipe, plan.pictures.empty(), sps); });
}

}  // namespace bitexact::hevc
