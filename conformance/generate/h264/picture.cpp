#include "conformance/generate/h264/picture.h"

#include <algorithm>

#include "codec/coder/drawer.h"
#include "codec/h264/syntax/slice_groups.h"
#include "conformance/generate/h264/reference_plans.h"

namespace bitexact::h264 {
namespace {

struct SliceExtent {
  int colour_plane_id;
  int first_mb_in_slice;
  int macroblocks;
};

// Outside the Baseline profile, no more than 9 slices: SliceRate allows 10 in the first picture (A.3.3).
std::vector<SliceExtent> cut_into_slices(Workshop& w, const Slice& common) {
  const std::vector<uint8_t> groups = mb_to_slice_group_map(common);
  const int unit = common.MbaffFrameFlag() ? 2 : 1;
  const int units = common.PicSizeInMbs() / unit;
  std::vector<SliceExtent> slices;
  for (int plane = 0; plane < common.sps->colour_planes(); ++plane) {
    std::vector<bool> starts(units);
    for (int cuts = !w.has("slices", 70) || w.random.chance(20)
                        ? 0
                        : w.random.between(1, 6 / common.sps->colour_planes());
         cuts > 0; --cuts)
      starts[w.random.between(0, units - 1)] = true;
    std::array<int, 8> open;  // the slice that each group has reached
    open.fill(-1);
    for (int i = 0; i < units; ++i) {
      int& index = open[groups[i * unit]];
      if (index < 0 || starts[i]) {
        index = static_cast<int>(slices.size());
        slices.push_back({plane, i, 0});
      }
      slices[index].macroblocks += unit;
    }
  }
  w.note("slices", std::ssize(slices) > common.sps->colour_planes());
  if (w.profile.has(tool::kSliceGroups) && w.has("arbitrary-slice-order", 40)) {
    w.random.shuffle(slices);
    w.note("arbitrary-slice-order", !std::ranges::is_sorted(slices, {}, &SliceExtent::first_mb_in_slice));
  } else if (w.random.chance(50)) {  // interleaves the colour planes
    std::ranges::sort(slices, {},
                      [](const SliceExtent& s) { return std::pair(s.first_mb_in_slice, s.colour_plane_id); });
  }
  return slices;
}

// Weights stay near 1 most of the time, or the picture would saturate.
void choose_weights(Workshop& w, Choices& choices, const SliceHeader& h) {
  const auto near_one = [&](const char* name, const int& log2_denominator) {
    choices.set(name, [&w, &choices, &log2_denominator](const Name&, const Range& range, int64_t) -> int64_t {
      const int one = 1 << log2_denominator;
      return w.random.chance(8) ? choices.any(range)
                                : std::min(w.random.between(one - one / 4, one + one / 8), 127);
    });
  };
  for (const char* name : {"luma_weight_l0", "luma_weight_l1"}) near_one(name, h.luma_log2_weight_denom);
  for (const char* name : {"chroma_weight_l0", "chroma_weight_l1"})
    near_one(name, h.chroma_log2_weight_denom);
  for (const char* name : {"luma_offset_l0", "luma_offset_l1", "chroma_offset_l0", "chroma_offset_l1"})
    choices.small(name, 5, 80);
}

// Draws the elements that the plan leaves open.
void draw_slice_header(Workshop& w, Slice& slice) {
  Choices choices(w.random);
  choices.keep({"first_mb_in_slice",
                "slice_type",
                "pic_parameter_set_id",
                "colour_plane_id",
                "frame_num",
                "field_pic_flag",
                "bottom_field_flag",
                "idr_pic_id",
                "pic_order_cnt_lsb",
                "delta_pic_order_cnt_bottom",
                "delta_pic_order_cnt",
                "redundant_pic_cnt",
                "num_ref_idx_active_override_flag",
                "num_ref_idx_l0_active_minus1",
                "num_ref_idx_l1_active_minus1",
                "ref_pic_list_modification_flag_l0",
                "ref_pic_list_modification_flag_l1",
                "modification_of_pic_nums_idc",
                "abs_diff_pic_num_minus1",
                "long_term_pic_num",
                "no_output_of_prior_pics_flag",
                "long_term_reference_flag",
                "adaptive_ref_pic_marking_mode_flag",
                "memory_management_control_operation",
                "difference_of_pic_nums_minus1",
                "long_term_frame_idx",
                "max_long_term_frame_idx_plus1",
                "slice_group_change_cycle"});
  choose_weights(w, choices, slice.header);
  // The deblocking filter acts from QP 16 on.
  const int qp = 26 + slice.pps->pic_init_qp_minus26;
  if (w.random.chance(65)) choices.within("slice_qp_delta", 20 - qp, 46 - qp);
  choices.prefer("disable_deblocking_filter_idc", w.random.pick({0, 0, 0, 1, 2, 2}));
  choices.chance("direct_spatial_mv_pred_flag", w.has("temporal-direct", 60) ? 25 : 100);
  Headers<Drawer> c(choices, w.diagnostics);
  slice_header(c, slice);
}

void note_features(Workshop& w, const Slice& slice) {
  constexpr std::array kMapTypes{
      "slice-groups-interleaved", "slice-groups-dispersed", "slice-groups-foreground", "slice-groups-box-out",
      "slice-groups-raster-scan", "slice-groups-wipe",      "slice-groups-explicit"};
  const Pps& pps = *slice.pps;
  w.note(pps.entropy_coding_mode_flag ? "cabac" : "cavlc");
  w.note("fields", slice.header.field_pic_flag);
  w.note("mbaff", slice.MbaffFrameFlag());
  w.note("b-slices", slice.type() == SliceType::B);
  w.note("explicit-weights", slice.explicit_weights());
  w.note("implicit-weights", slice.type() == SliceType::B && pps.weighted_bipred_idc == 2);
  w.note("constrained-intra", pps.constrained_intra_pred_flag && slice.type() != SliceType::I);
  w.note("scaling-lists", pps.pic_scaling_matrix_present_flag || slice.sps->seq_scaling_matrix_present_flag);
  w.note("slice-groups", pps.num_slice_groups_minus1 > 0);
  w.note(kMapTypes[pps.slice_group_map_type], pps.num_slice_groups_minus1 > 0);
}

// The slice again without its residual. It is valid as the first was, and shows if a decoder uses it.
void write_redundant_slice(Workshop& w, StreamBuilder& builder, Slice slice, std::vector<Macroblock>& mbs) {
  w.note("redundant-slices");
  slice.header.redundant_pic_cnt = w.random.between(1, 127);
  builder.begin_slice(slice);
  for (Macroblock& mb : mbs) {
    if (mb.prediction == Prediction::intra_16x16)
      mb.mb_type = first_intra_mb_type(slice.type()) + 1 + mb.Intra16x16PredMode;
    if (mb.prediction != Prediction::pcm) mb.levels = {};
    mb.coded_block_pattern = 0;
    mb.mb_qp_delta = 0;
    builder.writer.macroblock(mb);
  }
  builder.end_slice();
}

SliceType any_slice_type(Workshop& w, bool follows_reference_field) {
  if (w.random.chance(8)) return SliceType::I;
  if (!w.may_use(tool::kBSlices, 60)) return SliceType::P;
  if (follows_reference_field && !w.has("b-after-own-field", 30)) return SliceType::P;
  w.note("b-after-own-field", follows_reference_field);
  return SliceType::B;
}

}  // namespace

void generate_picture(Workshop& w, StreamBuilder& builder, MacroblockGenerator& macroblocks, Slice common,
                      int bits) {
  if (common.pps->changing_slice_groups())
    common.header.slice_group_change_cycle =
        w.random.between(0, ceil_div(common.sps->PicSizeInMapUnits(), common.pps->SliceGroupChangeRate()));
  const bool intra = usable_references(builder.decoder.references(), common).empty();
  const bool follows_reference_field =
      builder.decoder.references().holds(builder.decoder.current_frame().get());
  const bool mixed_types = !intra && w.has("mixed-slice-types", 40) && w.random.chance(60);
  const SliceType usual_type = intra ? SliceType::I : any_slice_type(w, follows_reference_field);
  Slice repeated;
  std::vector<Macroblock> repeated_mbs;
  for (const SliceExtent& extent : cut_into_slices(w, common)) {
    Slice slice = common;
    slice.nal.framing.zeros_before = w.random.between(2, 3);
    slice.header.colour_plane_id = extent.colour_plane_id;
    slice.header.first_mb_in_slice = extent.first_mb_in_slice;
    slice.header.slice_type =
        static_cast<int>(mixed_types ? any_slice_type(w, follows_reference_field) : usual_type);
    if (!mixed_types && w.random.chance(50)) slice.header.slice_type += 5;
    w.note("mixed-slice-types", mixed_types);
    if (slice.type() != SliceType::I) plan_lists(w, builder.decoder, slice);
    draw_slice_header(w, slice);
    note_features(w, slice);
    // FFmpeg drops its references at a redundant IDR slice, and JM cannot confirm any redundant slice.
    const bool repeats = slice.pps->redundant_pic_cnt_present_flag && !slice.IdrPicFlag() &&
                         repeated_mbs.empty() && w.random.chance(50);
    if (repeats) repeated = slice;
    macroblocks.slice(slice, extent.macroblocks, slice.type() == SliceType::I ? 2 * bits : bits,
                      repeats ? &repeated_mbs : nullptr);
  }
  builder.end_picture();
  if (!repeated_mbs.empty()) write_redundant_slice(w, builder, repeated, repeated_mbs);
}

}  // namespace bitexact::h264
