#include "conformance/generate/h264/picture.h"

#include <algorithm>

#include "codec/coder/drawer.h"
#include "codec/h264/syntax/picture_rules.h"
#include "codec/h264/syntax/slice_groups.h"
#include "conformance/generate/h264/list_plans.h"

namespace bitexact::h264 {
namespace {

struct SliceExtent {
  int colour_plane_id;
  int first_mb_in_slice;
  int macroblocks;
};

// In the first picture, SliceRate allows 10 slices at any level (A.3.3). Later ones may take their time.
std::vector<bool> draw_slice_starts(Workshop& w, const Slice& common, int units, bool first_in_stream) {
  int cuts = 0;
  if (w.has("slices", 75) && w.random.chance(85)) cuts = w.random.between(1, 6 / common.sps->colour_planes());
  const bool countless = w.has("countless-slices", 0);
  if (!first_in_stream && (countless || w.has("many-slices", 5)) && w.random.chance(30)) {
    cuts = countless ? std::min(4 * units, 1000) : w.random.between(10, 40) / common.sps->colour_planes();
    w.note(countless ? "countless-slices" : "many-slices");
  }
  std::vector<bool> starts(units);
  for (; cuts > 0; --cuts) {
    const int start = w.random.chance(5) ? units - 1 : w.random.between(0, units - 1);
    starts[start] = w.pins.allows("first_mb_in_slice", start);
  }
  return starts;
}

std::vector<SliceExtent> cut_into_slices(Workshop& w, const Slice& common, bool first_in_stream) {
  const std::vector<uint8_t> groups = mb_to_slice_group_map(common);
  const int unit = common.MbaffFrameFlag() ? 2 : 1;
  const int units = common.PicSizeInMbs() / unit;
  const int longest = most_macroblocks_in_slice(common);
  std::vector<SliceExtent> slices;
  for (int plane = 0; plane < common.sps->colour_planes(); ++plane) {
    const std::vector<bool> starts = draw_slice_starts(w, common, units, first_in_stream);
    std::array<int, 8> open;  // the slice that each group has reached
    open.fill(-1);
    for (int i = 0; i < units; ++i) {
      int& index = open[groups[i * unit]];
      if (index < 0 || starts[i] || slices[index].macroblocks + unit > longest) {
        index = static_cast<int>(slices.size());
        slices.push_back({plane, i, 0});
      }
      slices[index].macroblocks += unit;
    }
  }
  if (w.profile.has(tool::kSliceGroups) && w.has("arbitrary-slice-order", 40)) {
    w.random.shuffle(slices);
    w.note("arbitrary-slice-order", !std::ranges::is_sorted(slices, {}, &SliceExtent::first_mb_in_slice));
  } else if (w.random.chance(50)) {  // interleaves the colour planes
    std::ranges::sort(slices, {},
                      [](const SliceExtent& s) { return std::pair(s.first_mb_in_slice, s.colour_plane_id); });
  }
  return slices;
}

// Weights stay near 1 most of the time. The offset brings the others back from saturation, as far as it can.
void choose_weights(Workshop& w, Choices& choices, const SliceHeader& h, int& weight) {
  const int wild = w.has("extreme-weights", 30) ? 15 : 0;
  const auto rules = [&](const char* weights, const char* offsets, const int& log2_denominator) {
    choices.set(weights, [&, wild](const Range& range) -> int64_t {
      const int one = 1 << log2_denominator;
      if (!w.random.chance(wild))
        return weight = std::min(w.random.between(one - one / 4, one + one / 8), 127);
      w.note("extreme-weights");
      return weight = static_cast<int>(choices.any(range));
    });
    choices.set(offsets, [&, wild](const Range& range) -> int64_t {
      if (w.random.chance(wild)) return choices.any(range);
      return clip3(-128, 127, 128 - (128 * weight >> log2_denominator) + w.random.between(-16, 16));
    });
  };
  rules("luma_weight_l0", "luma_offset_l0", h.luma_log2_weight_denom);
  rules("luma_weight_l1", "luma_offset_l1", h.luma_log2_weight_denom);
  rules("chroma_weight_l0", "chroma_offset_l0", h.chroma_log2_weight_denom);
  rules("chroma_weight_l1", "chroma_offset_l1", h.chroma_log2_weight_denom);
}

// Draws the elements that the plan leaves open.
void draw_slice_header(Workshop& w, Slice& slice) {
  Choices choices = w.choices();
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
  int weight = 0;
  if (slice.explicit_weights()) choose_weights(w, choices, slice.header, weight);
  // The deblocking filter acts from QP 16 on.
  const int qp = 26 + slice.pps->pic_init_qp_minus26;
  if (w.random.chance(55)) choices.within("slice_qp_delta", 17 - qp, 47 - qp);
  const int inside = !slice.header.field_pic_flag || w.has("field-slice-edges-unfiltered", 25) ? 2 : 0;
  choices.prefer("disable_deblocking_filter_idc",
                 w.deblocks() ? w.random.pick({0, 0, 0, 1, inside, inside}) : 1);
  choices.chance("direct_spatial_mv_pred_flag", w.has("temporal-direct", 55) ? 30 : 100);
  Headers<Drawer> c(choices, w.diagnostics);
  slice_header(c, slice);
}

struct CodedSlice {
  Slice slice;
  std::vector<Macroblock> mbs;
};

// Slices again without their residual. They are valid as the first were, and show if a decoder uses them.
void write_redundant_slices(Workshop& w, Composer& composer, std::vector<CodedSlice>& slices) {
  int count = 0;
  for (auto& [slice, mbs] : slices) {
    if (count < 127 && (count == 0 || w.random.chance(50)))
      count = w.any("redundant_pic_cnt", {count + 1, 127});
    slice.header.redundant_pic_cnt = count;
    for (Macroblock& mb : mbs) {
      if (mb.prediction == Prediction::intra_16x16)
        mb.mb_type = first_intra_mb_type(slice.type()) + 1 + mb.Intra16x16PredMode;
      if (mb.prediction != Prediction::pcm) mb.levels = {};
      mb.coded_block_pattern = 0;
      mb.mb_qp_delta = 0;
    }
    composer.slice(slice, std::move(mbs));
  }
}

// `all_alike` allows the numbers from 5 on.
int spell(Workshop& w, SliceType type, bool all_alike) {
  const int number = static_cast<int>(type);
  if (!all_alike || !w.pins.allows("slice_type", number + 5)) return number;
  return !w.pins.allows("slice_type", number) || w.random.chance(50) ? number + 5 : number;
}

SliceType any_slice_type(Workshop& w, bool follows_reference_field) {
  const auto allowed = [&](SliceType type) {
    return w.pins.allows("slice_type", static_cast<int>(type)) ||
           w.pins.allows("slice_type", static_cast<int>(type) + 5);
  };
  const bool b_slices = w.profile.has(tool::kBSlices) && allowed(SliceType::B) && w.has("b-slices", 88) &&
                        (!follows_reference_field || w.has("b-after-own-field", 30));
  if (w.random.chance(8)) return SliceType::I;
  if (!b_slices || (allowed(SliceType::P) && w.random.chance(40)))
    return allowed(SliceType::P) ? SliceType::P : SliceType::I;
  w.note("b-after-own-field", follows_reference_field);
  return SliceType::B;
}

}  // namespace

void generate_picture(Workshop& w, Composer& composer, Slice common, int bits, bool first_in_stream) {
  const Decoder& decoder = composer.decoder();
  if (common.pps->changing_slice_groups())
    common.header.slice_group_change_cycle =
        w.any("slice_group_change_cycle",
              {0, ceil_div(common.sps->PicSizeInMapUnits(), common.pps->SliceGroupChangeRate())});
  const bool intra = usable_references(decoder.references(), common).empty();
  const bool follows_reference_field = decoder.references().holds(decoder.current_frame().get());
  const bool mixed_types =
      !intra && w.has("mixed-slice-types", 40) && w.random.chance(60) && w.pins.allows("slice_type", 2);
  const SliceType usual_type = intra ? SliceType::I : any_slice_type(w, follows_reference_field);
  std::vector<CodedSlice> repeated;
  for (const SliceExtent& extent : cut_into_slices(w, common, first_in_stream)) {
    Slice slice = common;
    if (slice.is_reference() && w.random.chance(10)) slice.nal.nal_ref_idc = w.between("nal_ref_idc", 1, 3);
    slice.header.colour_plane_id = extent.colour_plane_id;
    slice.header.first_mb_in_slice = extent.first_mb_in_slice;
    const SliceType type = mixed_types ? any_slice_type(w, follows_reference_field) : usual_type;
    slice.header.slice_type = spell(w, type, !mixed_types);
    w.note("mixed-slice-types", type != usual_type);
    if (type != SliceType::I) plan_lists(w, decoder, slice);
    draw_slice_header(w, slice);
    // FFmpeg drops its references at a redundant IDR slice, and JM cannot confirm any redundant slice.
    const bool repeats = slice.pps->redundant_pic_cnt_present_flag && !slice.IdrPicFlag() &&
                         w.pins.allows("redundant_pic_cnt", 1) && w.random.chance(40);
    if (repeats) repeated.push_back({slice, {}});
    SliceStyle style{type == SliceType::I ? 2 * bits : bits};
    if (w.random.chance(3)) style.skip_rate = 100;
    composer.slice(slice, extent.macroblocks, style, repeats ? &repeated.back().mbs : nullptr);
  }
  composer.end_picture();
  write_redundant_slices(w, composer, repeated);
}

}  // namespace bitexact::h264
