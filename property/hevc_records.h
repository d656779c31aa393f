// Valid HEVC records for the properties, drawn through the syntax.
#pragma once

#include "codec/coder/drawer.h"
#include "codec/hevc/syntax/slice_header.h"
#include "property/choosers.h"

namespace bitexact::hevc {

// Draws with strict checks, so that a record which overstepped any range would be discarded.
class RecordDrawer {
 public:
  RecordDrawer() {
    chooser.keep("scaling_list_delta_coef");
    // Longer lists repeat the same syntax, at a cost in time.
    for (const char* name :
         {"num_short_term_ref_pic_sets", "num_long_term_ref_pics_sps", "vps_num_layer_sets_minus1",
          "cpb_cnt_minus1", "num_tile_columns_minus1", "num_tile_rows_minus1", "num_entry_point_offsets"})
      chooser.at_most(name, 4);
  }

  // At most `most_side` samples a side.
  Sps sps(int most_side) {
    Sps sps;
    const int log2_grid = pick(3, 6);
    for (int* side : {&sps.pic_width_in_luma_samples, &sps.pic_height_in_luma_samples})
      *side = pick(1, most_side >> log2_grid) << log2_grid;
    chooser.keep("pic_width_in_luma_samples");
    chooser.keep("pic_height_in_luma_samples");
    chooser.at_most("log2_min_luma_coding_block_size_minus3", log2_grid - 3);
    plan(sps.scaling_lists);
    plan(sps.extensions);
    draw_or_discard([&] { seq_parameter_set_rbsp(headers, sps); });
    if (!sps.sps_scaling_list_data_present_flag) sps.scaling_lists = default_scaling_lists();
    forget_unsent(sps.extensions);
    return sps;
  }

  Pps pps(const Sps& sps) {
    Pps pps;
    plan(pps.scaling_lists);
    plan(pps.extensions);
    if (sps.PicSizeInCtbsY() == 1) chooser.at_most("tiles_enabled_flag", 0);
    draw_or_discard([&] { pic_parameter_set_rbsp(headers, pps, sps); });
    if (!pps.pps_scaling_list_data_present_flag) pps.scaling_lists = default_scaling_lists();
    forget_unsent(pps.extensions);
    return pps;
  }

  SliceSegment segment(int most_side) {
    SliceSegment segment;
    segment.active.sps = std::make_shared<const Sps>(sps(most_side));
    segment.active.pps = std::make_shared<const Pps>(pps(segment.sps()));
    chooser.set("nal_unit_type", [](const Range&, int64_t) {
      return *rc::gen::element<int>(TRAIL_R, TRAIL_N, TSA_R, RASL_R, IDR_N_LP, CRA_NUT);
    });
    draw_or_discard([&] {
      nal_unit_header(headers, segment.nal.header);
      slice_segment_header_start(headers, segment);
      slice_segment_header_rest(headers, segment);
    });
    return segment;
  }

  RapidChooser chooser;
  Diagnostics diagnostics = strict_diagnostics();
  Headers<Drawer> headers{chooser, diagnostics};

 private:
  // An entry may not be 0, which the range of a difference cannot say.
  static void plan(ScalingListData& lists) {
    const int first = pick(0, 254);
    const int step = pick(0, 254);
    for (int sizeId = 0; sizeId < 4; ++sizeId)
      for (int matrixId = 0; matrixId < 6; matrixId += sizeId == 3 ? 3 : 1)
        for (int i = 0; i < (sizeId == 0 ? 16 : 64); ++i)
          lists[sizeId][matrixId].coefficients[i] =
              static_cast<uint8_t>(1 + (first + step * (i + matrixId) * i) % 255);
  }
  static void plan(Extensions& e) { e.extension_data_flag.resize(pick(0, 9)); }
  static void forget_unsent(Extensions& e) {
    if (!e.has_data()) e.extension_data_flag.clear();
  }
};

}  // namespace bitexact::hevc
