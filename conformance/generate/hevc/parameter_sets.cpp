#include "conformance/generate/hevc/parameter_sets.h"

#include "codec/coder/drawer.h"
#include "conformance/generate/hevc/reference_sets.h"

namespace bitexact::hevc {
namespace {

// Hardware decoders refuse smaller pictures.
constexpr int kLeastSide = 144;

// Low enough for 16x16 CTBs, and high enough for the tiles, slices and bits of any stream of ours.
constexpr int kLevel = 123;

void plan_format(const StreamShape& shape, Choices& choices, Sps& sps) {
  const PictureFormat& format = shape.format;
  sps.chroma_format_idc = format.chroma_format_idc;
  sps.pic_width_in_luma_samples = format.width;
  sps.pic_height_in_luma_samples = format.height;
  sps.bit_depth_luma_minus8 = format.bit_depth_luma - 8;
  sps.bit_depth_chroma_minus8 = format.bit_depth_chroma - 8;
  const Rect window = format.in_plane(1, shape.window);
  const Rect whole = format.in_plane(1, format.area());
  sps.conformance_window_flag = window != whole;
  sps.conf_win_left_offset = window.x;
  sps.conf_win_top_offset = window.y;
  sps.conf_win_right_offset = whole.width - window.x - window.width;
  sps.conf_win_bottom_offset = whole.height - window.y - window.height;
  choices.keep({"chroma_format_idc", "separate_colour_plane_flag", "pic_width_in_luma_samples",
                "pic_height_in_luma_samples", "bit_depth_luma_minus8", "bit_depth_chroma_minus8",
                "conformance_window_flag", "conf_win_left_offset", "conf_win_right_offset",
                "conf_win_top_offset", "conf_win_bottom_offset"});
  const int largest = std::countr_zero(static_cast<unsigned>(format.width | format.height)) - 3;
  choices.within("log2_min_luma_coding_block_size_minus3", 0, largest);
}

void plan_ordering(Random& random, const StreamShape& shape, const SequencePlan& plan, Choices& choices,
                   Sps& sps) {
  sps.sps_max_sub_layers_minus1 = plan.sub_layers - 1;
  sps.sps_temporal_id_nesting_flag = plan.sub_layers == 1;
  const int least_bits = plan.log2_max_pic_order_cnt_lsb;
  sps.log2_max_pic_order_cnt_lsb_minus4 =
      (random.chance(60) ? least_bits : random.between(least_bits, 16)) - 4;
  SubLayerOrdering::Layer layer = plan.ordering;
  if (shape.profile.pictures == Profile::kAny && random.chance(30))
    layer.max_dec_pic_buffering_minus1 = random.between(layer.max_dec_pic_buffering_minus1, kMaxDpbSize - 1);
  if (random.chance(60)) layer.max_latency_increase_plus1 = 0;
  sps.ordering.layers.fill(layer);
  choices.keep({"sps_max_sub_layers_minus1", "sps_temporal_id_nesting_flag",
                "log2_max_pic_order_cnt_lsb_minus4", "sps_max_dec_pic_buffering_minus1",
                "sps_max_num_reorder_pics", "sps_max_latency_increase_plus1"});
}

// Only what promises nothing about the pictures or their timing.
void limit_vui(Random& random, Choices& choices) {
  choices.chance("vui_parameters_present_flag", 30);
  choices.within("aspect_ratio_idc", 0, 16);
  for (const char* name : {"colour_primaries", "transfer_characteristics", "matrix_coeffs"})
    choices.prefer(name, random.pick({1, 2, 6, 9}));
  for (const char* name : {"chroma_loc_info_present_flag", "neutral_chroma_indication_flag", "field_seq_flag",
                           "frame_field_info_present_flag", "vui_poc_proportional_to_timing_flag",
                           "vui_hrd_parameters_present_flag", "bitstream_restriction_flag"})
    choices.prefer(name, 0);
  for (const char* name : {"def_disp_win_left_offset", "def_disp_win_right_offset", "def_disp_win_top_offset",
                           "def_disp_win_bottom_offset"})
    choices.within(name, 0, 8);
  choices.prefer("vui_num_units_in_tick", 1);
  choices.within("vui_time_scale", 24, 60);
}

void limit_sps_tools(const Profile& profile, Choices& choices) {
  const bool tools = profile.allows_range_tools();
  for (const char* name : {"sps_extension_present_flag", "sps_range_extension_flag"})
    choices.chance(name, profile.high_throughput() ? 100 : tools ? 95 : 0);
  for (const char* name :
       {"sps_multilayer_extension_flag", "sps_3d_extension_flag", "sps_scc_extension_flag"})
    choices.prefer(name, 0);
  choices.chance("extended_precision_processing_flag", profile.allows_extended_precision() ? 60 : 0);
  choices.prefer("cabac_bypass_alignment_enabled_flag", profile.high_throughput());
}

void limit_pps_tools(const Profile& profile, Choices& choices) {
  for (const char* name : {"pps_extension_present_flag", "pps_range_extension_flag"})
    choices.chance(name, profile.idc >= 4 ? 90 : 0);
  for (const char* name :
       {"pps_multilayer_extension_flag", "pps_3d_extension_flag", "pps_scc_extension_flag"})
    choices.prefer(name, 0);
  if (!profile.allows_range_tools()) choices.prefer("log2_max_transform_skip_block_size_minus2", 0);
  if (!profile.allows_chroma_qp_offset_lists()) choices.prefer("chroma_qp_offset_list_enabled_flag", 0);
}

// A tile is at least 256 samples wide and 64 high. Uneven sizes may still miss that, and are drawn again.
void limit_tiles(const Sps& sps, Choices& choices) {
  const int least_columns = 256 / sps.CtbSizeY();
  const int least_rows = 64 / sps.CtbSizeY();
  choices.within("num_tile_columns_minus1", 0, sps.PicWidthInCtbsY() / least_columns - 1);
  choices.within("num_tile_rows_minus1", 0, sps.PicHeightInCtbsY() / least_rows - 1);
  choices.within("column_width_minus1", least_columns - 1, least_columns + 1);
  choices.within("row_height_minus1", least_rows - 1, least_rows + 1);
}

}  // namespace

StreamShape draw_shape(Random& random, const Profile& profile, bool tiny) {
  StreamShape shape{profile, {}, {}, random.chance(20), random.chance(55)};
  PictureFormat& format = shape.format;
  format.chroma_format_idc = profile.max_chroma_format_idc;
  if (profile.allows_monochrome() && random.chance(20))
    format.chroma_format_idc = random.between(0, profile.max_chroma_format_idc);
  const auto depth = [&] {
    return random.chance(75) ? profile.max_bit_depth : random.between(8, profile.max_bit_depth);
  };
  format.bit_depth_luma = depth();
  format.bit_depth_chroma = format.planes() > 1 && random.chance(25) ? depth() : format.bit_depth_luma;

  const int grid = random.pick({8, 8, 8, 16, 16, 32, 64});
  const auto side = [&](int least, int spread) {
    return ceil_div(least + random.between(0, spread), grid) * grid;
  };
  if (tiny) shape.tiles = false;  // the profiles allow no narrow ones
  const int least_side = tiny ? 8 : kLeastSide;
  const int spread = tiny ? 24 : 48;
  format.width = side(shape.tiles ? random.pick({256, 512, 512, 768}) : least_side + 8, spread);
  format.height = side(least_side + 8, spread);
  shape.window = format.area();
  if (random.chance(35)) {
    const auto crop = [&](int& start, int& length, int unit) {
      const int total = random.between(0, std::min(length - least_side, 40) / unit);
      start = unit * random.between(0, total);
      length -= unit * total;
    };
    crop(shape.window.x, shape.window.width, sub_width_c(format.chroma_format_idc));
    crop(shape.window.y, shape.window.height, sub_height_c(format.chroma_format_idc));
  }
  return shape;
}

void plan_scaling_lists(Random& random, Choices& choices, ScalingListData& lists) {
  for (int sizeId = 0; sizeId < 4; ++sizeId)
    for (int matrixId = 0; matrixId < 6; matrixId += sizeId == 3 ? 3 : 1)
      for (uint8_t& entry : std::span(lists[sizeId][matrixId].coefficients).first(sizeId == 0 ? 16 : 64))
        entry = static_cast<uint8_t>(random.chance(3) ? random.between(1, 255) : random.between(8, 32));
  choices.keep({"scaling_list_delta_coef"});
  choices.small("scaling_list_dc_coef_minus8", 5, 100);
}

Sps draw_sps(Random& random, Diagnostics& diagnostics, const StreamShape& shape, const SequencePlan& plan) {
  Choices choices(random);
  Sps sps;
  plan_format(shape, choices, sps);
  plan_ordering(random, shape, plan, choices, sps);
  offer_reference_sets(random, plan, sps);
  keep_reference_sets(choices);
  plan_scaling_lists(random, choices, sps.scaling_lists);
  limit_vui(random, choices);
  limit_sps_tools(shape.profile, choices);
  choices.small("log2_min_luma_transform_block_size_minus2", 1, 100);
  choices.set("log2_diff_max_min_luma_transform_block_size", [&](const Name&, const Range& range, int64_t) {
    return random.chance(60) ? range.max : choices.any(range);
  });
  choices.chance("scaling_list_enabled_flag", 35);
  choices.chance("pcm_enabled_flag", 30);
  for (const char* name :
       {"sample_adaptive_offset_enabled_flag", "sps_temporal_mvp_enabled_flag", "amp_enabled_flag"})
    choices.chance(name, 75);

  Headers<Drawer> drawer(choices, diagnostics);
  seq_parameter_set_rbsp(drawer, sps);
  if (!sps.sps_scaling_list_data_present_flag) sps.scaling_lists = default_scaling_lists();
  sps.ptl = {shape.profile.indication(), kLevel};
  return sps;
}

Pps draw_pps(Random& random, Diagnostics& diagnostics, const StreamShape& shape, const Sps& sps,
             bool wavefronts, bool output_flags) {
  Choices choices(random);
  Pps pps;
  choices.prefer("pps_seq_parameter_set_id", sps.sps_seq_parameter_set_id);
  choices.prefer("tiles_enabled_flag", shape.tiles);
  choices.prefer("entropy_coding_sync_enabled_flag", wavefronts);
  choices.chance("output_flag_present_flag", output_flags ? 100 : 20);
  limit_tiles(sps, choices);
  limit_pps_tools(shape.profile, choices);
  plan_scaling_lists(random, choices, pps.scaling_lists);
  for (const char* name :
       {"constrained_intra_pred_flag", "transquant_bypass_enabled_flag",
        "pps_deblocking_filter_disabled_flag", "slice_segment_header_extension_present_flag"})
    choices.chance(name, 15);
  for (const char* name : {"weighted_pred_flag", "weighted_bipred_flag", "pps_scaling_list_data_present_flag",
                           "deblocking_filter_override_enabled_flag"})
    choices.chance(name, 35);
  for (const char* name : {"num_ref_idx_l0_default_active_minus1", "num_ref_idx_l1_default_active_minus1",
                           "log2_parallel_merge_level_minus2"})
    choices.small(name, 2, 150);

  Headers<Drawer> drawer(choices, diagnostics);
  pic_parameter_set_rbsp(drawer, pps, sps);
  check_profile_and_level(sps, pps, TileLayout(sps, pps), diagnostics);
  return pps;
}

}  // namespace bitexact::hevc
