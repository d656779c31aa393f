#include "conformance/generate/hevc/parameter_sets.h"

#include "conformance/generate/hevc/header_drawer.h"
#include "conformance/generate/hevc/reference_sets.h"
#include "conformance/generate/hevc/usability.h"
#include "conformance/generate/redraw.h"

namespace bitexact::hevc {
namespace {

// Few draws fail, unless the pins ask for what the standard forbids.
constexpr int kHeaderTries = 60;

void plan_format(Recipe& recipe, const Shape& shape, Choices& choices, Sps& sps) {
  const PictureFormat& format = shape.format;
  sps.chroma_format_idc = format.chroma_format_idc;
  sps.pic_width_in_luma_samples = format.width;
  sps.pic_height_in_luma_samples = format.height;
  sps.bit_depth_luma_minus8 = format.bit_depth_luma - 8;
  sps.bit_depth_chroma_minus8 = format.bit_depth_chroma - 8;
  const Rect window = format.in_plane(1, shape.window);
  const Rect whole = format.in_plane(1, format.area());
  sps.conformance_window_flag = window != whole || recipe.flag("conformance_window_flag", 5);
  sps.conf_win_left_offset = window.x;
  sps.conf_win_top_offset = window.y;
  sps.conf_win_right_offset = whole.width - window.x - window.width;
  sps.conf_win_bottom_offset = whole.height - window.y - window.height;
  sps.log2_min_luma_coding_block_size_minus3 = shape.MinCbLog2SizeY - 3;
  sps.log2_diff_max_min_luma_coding_block_size = shape.CtbLog2SizeY - shape.MinCbLog2SizeY;
  choices.keep({"chroma_format_idc", "separate_colour_plane_flag", "pic_width_in_luma_samples",
                "pic_height_in_luma_samples", "bit_depth_luma_minus8", "bit_depth_chroma_minus8",
                "conformance_window_flag", "conf_win_left_offset", "conf_win_right_offset",
                "conf_win_top_offset", "conf_win_bottom_offset", "log2_min_luma_coding_block_size_minus3",
                "log2_diff_max_min_luma_coding_block_size"});
}

void plan_ordering(const SequencePlan& plan, Choices& choices, Sps& sps) {
  sps.sps_max_sub_layers_minus1 = plan.sub_layers - 1;
  sps.sps_temporal_id_nesting_flag = plan.nested;
  sps.log2_max_pic_order_cnt_lsb_minus4 = plan.log2_max_pic_order_cnt_lsb - 4;
  sps.ordering = plan.ordering;
  choices.keep(
      {"sps_max_sub_layers_minus1", "sps_temporal_id_nesting_flag", "log2_max_pic_order_cnt_lsb_minus4"});
  if (!plan.pictures.empty()) choices.keep({"sps_max_latency_increase_plus1"});
  choices.keep({"sps_max_dec_pic_buffering_minus1", "sps_max_num_reorder_pics"});
}

// Mostly values that suit a picture; now and then any, or the longest step from the one before.
void plan_scaling_lists(Random& random, Choices& choices, ScalingListData& lists) {
  for (int sizeId = 0; sizeId < 4; ++sizeId) {
    for (int matrixId = 0; matrixId < 6; matrixId += sizeId == 3 ? 3 : 1) {
      int last = 8;
      for (uint8_t& entry : std::span(lists[sizeId][matrixId].coefficients).first(sizeId == 0 ? 16 : 64)) {
        const int lot = random.between(0, 199);
        last = lot > 5 || last > 127 ? random.between(8, 32)
               : lot < 2             ? last + 127 + lot
                                     : random.pick({1, 255, 90});
        entry = static_cast<uint8_t>(last);
      }
    }
  }
  choices.keep({"scaling_list_delta_coef"});
  choices.small("scaling_list_dc_coef_minus8", 5, 100);
}

// The extensions for other layers and for screen content, as they are with all their tools off; then data
// that is reserved.
void plan_foreign_extensions(Recipe& recipe, bool in_sps, Extensions& e) {
  const auto add = [&](const char* name, bool& flag, std::string_view bits) {
    flag = recipe.flag(std::string(in_sps ? "sps_" : "pps_") + name, 35);
    if (flag)
      for (const char bit : bits) e.extension_data_flag.push_back(bit == '1');
  };
  add("multilayer_extension_flag", e.multilayer_extension_flag, in_sps ? "0" : "0010");
  add("3d_extension_flag", e.three_d_extension_flag, in_sps ? "0010000000100000" : "0");
  add("scc_extension_flag", e.scc_extension_flag, in_sps ? "00000" : "000");
  const char* name = in_sps ? "sps_extension_4bits" : "pps_extension_4bits";
  e.extension_4bits =
      recipe.steer(name, {0, 15}, recipe.random.chance(60) ? recipe.random.between(1, 15) : 0);
  if (e.extension_4bits == 0) return;
  const std::vector<bool> data = any_extension_data(recipe.random);
  e.extension_data_flag.insert(e.extension_data_flag.end(), data.begin(), data.end());
}

// A profile without the range extensions' tools may still have their syntax.
void plan_extensions(Recipe& recipe, bool in_sps, int range_percent, Choices& choices, Extensions& e) {
  const bool foreign = recipe.has("extension-data");
  if (foreign) plan_foreign_extensions(recipe, in_sps, e);
  const char* range_flag = in_sps ? "sps_range_extension_flag" : "pps_range_extension_flag";
  const bool range = recipe.flag(range_flag, foreign ? std::max(range_percent, 40) : range_percent);
  choices.prefer(range_flag, range);
  choices.chance(in_sps ? "sps_extension_present_flag" : "pps_extension_present_flag",
                 range || foreign ? 100 : 4);
}

void limit_sps_tools(Recipe& recipe, Choices& choices, Sps& sps) {
  const Profile& profile = recipe.profile;
  const bool tools = profile.allows_range_tools();
  plan_extensions(recipe, true, profile.high_throughput() ? 100 : tools ? 92 : 0, choices, sps.extensions);
  for (const char* name :
       {"transform_skip_rotation_enabled_flag", "transform_skip_context_enabled_flag",
        "implicit_rdpcm_enabled_flag", "explicit_rdpcm_enabled_flag", "intra_smoothing_disabled_flag",
        "high_precision_offsets_enabled_flag", "persistent_rice_adaptation_enabled_flag"})
    choices.chance(name, tools ? 50 : 0);
  if (!profile.allows_extended_precision()) choices.prefer("extended_precision_processing_flag", 0);
  choices.prefer("cabac_bypass_alignment_enabled_flag", profile.high_throughput());
  if (recipe.cautious() && (recipe.has("weighted_pred_flag") || recipe.has("weighted_bipred_flag")))
    choices.prefer("high_precision_offsets_enabled_flag", 0);
  if (recipe.cautious() && sps.chroma_format_idc == 0) choices.prefer("pcm_enabled_flag", 0);
  if (recipe.cautious() && recipe.has("transquant_bypass_enabled_flag"))
    for (const char* name : {"transform_skip_rotation_enabled_flag", "implicit_rdpcm_enabled_flag"})
      choices.prefer(name, 0);
  choices.small("log2_min_luma_transform_block_size_minus2", 1, 100);
  for (const char* name :
       {"log2_diff_max_min_luma_transform_block_size", "log2_diff_max_min_pcm_luma_coding_block_size"})
    choices.set(
        name, [&](const Range& range) { return recipe.random.chance(60) ? range.max : choices.any(range); });
  choices.chance("strong_intra_smoothing_enabled_flag", 65);
}

Sps try_sps(Recipe& recipe, const Shape& shape, const SequencePlan& plan) {
  HeaderDrawer drawer(recipe);
  Choices& choices = drawer.choices;
  const bool spare = plan.pictures.empty();
  Sps sps;
  if (!spare) recipe.enable_traits(choices, 100);
  plan_format(recipe, shape, choices, sps);
  plan_ordering(plan, choices, sps);
  const bool timed = spare || recipe.has("vui_hrd_parameters_present_flag");
  plan_profile_tier_level(
      recipe,
      pick_level(recipe, shape, sps.highest_sub_layer().max_dec_pic_buffering_minus1 + 1, timed ? 120 : 0),
      spare, sps);
  offer_reference_sets(recipe, plan, sps);
  keep_reference_sets(choices);
  plan_scaling_lists(recipe.random, choices, sps.scaling_lists);
  limit_vui(recipe, shape, plan, sps, choices);
  limit_sps_tools(recipe, choices, sps);
  seq_parameter_set_rbsp(drawer.coder, sps);
  if (!sps.sps_scaling_list_data_present_flag) sps.scaling_lists = default_scaling_lists();
  return sps;
}

void limit_pps_tools(Recipe& recipe, Choices& choices, Pps& pps) {
  const Profile& profile = recipe.profile;
  plan_extensions(recipe, false, profile.idc >= 4 ? 90 : 0, choices, pps.extensions);
  if (!profile.allows_range_tools()) choices.prefer("log2_max_transform_skip_block_size_minus2", 0);
  if (!profile.allows_chroma_qp_offset_lists()) choices.prefer("chroma_qp_offset_list_enabled_flag", 0);
  if (recipe.has("reserved-values"))
    choices.set("num_extra_slice_header_bits", [&] { return recipe.random.between(1, 7); });
  choices.chance("pps_deblocking_filter_disabled_flag", 20);
  choices.chance("pps_scaling_list_data_present_flag", 35);
  for (const char* name : {"cabac_init_present_flag", "transform_skip_enabled_flag",
                           "pps_loop_filter_across_slices_enabled_flag"})
    choices.chance(name, 70);
  for (const char* name : {"num_ref_idx_l0_default_active_minus1", "num_ref_idx_l1_default_active_minus1",
                           "log2_parallel_merge_level_minus2"})
    choices.small(name, 2, 150);
}

// What FFmpeg gets wrong in a PPS; docs/hevc.md has the list.
void keep_cautious(Recipe& recipe, const Sps& sps, Choices& choices) {
  const bool low = recipe.shuns_high_qps(sps);
  for (const char* name : {"pps_cb_qp_offset", "pps_cr_qp_offset"}) choices.within(name, -12, low ? 0 : 6);
  for (const char* name : {"cb_qp_offset_list", "cr_qp_offset_list"}) choices.within(name, -12, low ? 0 : 12);
  choices.prefer("chroma_qp_offset_list_len_minus1", recipe.random.pick({0, 5}));
  if (sps.MinCbLog2SizeY() > 3) choices.prefer("constrained_intra_pred_flag", 0);
}

// Each size leaves the tiles after it their least size.
void limit_tile_sizes(Choices& choices, const char* name, const int& count_minus1, int least) {
  choices.set(name, [&choices, &count_minus1, least](const Name& tile, const Range& range) {
    return choices.any({least - 1, range.max - (count_minus1 - tile.i) * (least - 1)});
  });
}

void limit_tiles(const Shape& shape, const Sps& sps, const Pps& pps, Choices& choices) {
  choices.prefer("tiles_enabled_flag", shape.tiles);
  const Level* known = level_of(sps.ptl.general_level_idc);
  const Level& level = known != nullptr ? *known : levels().back();
  const int columns = std::min(shape.most_tile_columns(), level.MaxTileCols);
  const int rows = std::min(shape.most_tile_rows(), level.MaxTileRows);
  choices.set("num_tile_columns_minus1", [&choices, columns, rows] {
    const int64_t first = choices.any({rows == 1, columns - 1});
    return std::max(first, choices.any({0, columns - 1}));
  });
  choices.within("num_tile_rows_minus1", 0, rows - 1);
  limit_tile_sizes(choices, "column_width_minus1", pps.num_tile_columns_minus1,
                   kLeastTileWidth / shape.CtbSizeY());
  limit_tile_sizes(choices, "row_height_minus1", pps.num_tile_rows_minus1,
                   kLeastTileHeight / shape.CtbSizeY());
}

Pps try_pps(Recipe& recipe, const Shape& shape, const SequencePlan& plan, const Sps& sps) {
  HeaderDrawer drawer(recipe);
  Choices& choices = drawer.choices;
  Pps pps;
  if (!plan.pictures.empty()) recipe.enable_traits(choices, 90);
  choices.prefer("pps_seq_parameter_set_id", sps.sps_seq_parameter_set_id);
  choices.prefer("entropy_coding_sync_enabled_flag", recipe.has("entropy_coding_sync_enabled_flag") &&
                                                         (!shape.tiles || recipe.profile.high_throughput()));
  choices.chance("output_flag_present_flag", recipe.has("output_flag_present_flag") ? 100 : 5);
  limit_tiles(shape, sps, pps, choices);
  limit_pps_tools(recipe, choices, pps);
  if (recipe.cautious()) keep_cautious(recipe, sps, choices);
  plan_scaling_lists(recipe.random, choices, pps.scaling_lists);
  pic_parameter_set_rbsp(drawer.coder, pps, sps);
  if (pps.pps_seq_parameter_set_id != sps.sps_seq_parameter_set_id) throw Unmet("the PPS must name its SPS");
  check_profile_and_level(sps, pps, TileLayout(sps, pps), recipe.diagnostics);
  return pps;
}

}  // namespace

std::vector<bool> any_extension_data(Random& random) {
  const int percent = random.pick({3, 50});  // long runs of zeros need emulation prevention
  std::vector<bool> flags;
  for (int count = random.between(1, 70); count > 0; --count) flags.push_back(random.chance(percent));
  return flags;
}

Sps draw_sps(Recipe& recipe, const Shape& shape, const SequencePlan& plan) {
  return redraw([&] { return try_sps(recipe, shape, plan); }, kHeaderTries);
}

Pps draw_pps(Recipe& recipe, const Shape& shape, const SequencePlan& plan, const Sps& sps) {
  return redraw([&] { return try_pps(recipe, shape, plan, sps); }, kHeaderTries);
}

SequencePlan spare_plan(Recipe& recipe) {
  SequencePlan plan;
  plan.sub_layers = 1 + recipe.any("sps_max_sub_layers_minus1", {0, kMaxSubLayers - 1});
  plan.nested = plan.sub_layers == 1 || recipe.flag("sps_temporal_id_nesting_flag", 50);
  plan.has_long_term = recipe.flag("long_term_ref_pics_present_flag", 50);
  plan.log2_max_pic_order_cnt_lsb = 4 + recipe.any("log2_max_pic_order_cnt_lsb_minus4", {0, 12});
  const int most = recipe.profile.pictures == Profile::kOnePicture ? 0 : kMaxDpbSize - 1;
  SubLayerOrdering::Layer below;
  for (SubLayerOrdering::Layer& layer : plan.ordering.layers) {
    int& size_minus1 = layer.max_dec_pic_buffering_minus1;
    size_minus1 = recipe.any("sps_max_dec_pic_buffering_minus1", {below.max_dec_pic_buffering_minus1, most});
    layer.max_num_reorder_pics =
        recipe.any("sps_max_num_reorder_pics", {below.max_num_reorder_pics, size_minus1});
    below = layer;
  }
  return plan;
}

}  // namespace bitexact::hevc
