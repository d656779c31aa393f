#include "conformance/generate/h264/sequence.h"

#include <algorithm>

#include "codec/coder/drawer.h"
#include "conformance/generate/tags.h"

namespace bitexact::h264 {
namespace {

using namespace tool;

constexpr Range kUsualWidths{tag::kLeastSide, 192};
constexpr Range kUsualHeights{tag::kLeastSide, 176};

void plan_sample_format(Workshop& w, Sps& sps, bool changes) {
  const Profile& profile = w.profile;
  if (!profile.has(kHighTools)) return;
  const int most = profile.chroma_format_idc;
  const bool lesser = changes ? sps.chroma_format_idc == most : w.has("lesser-chroma", 25);
  sps.chroma_format_idc =
      w.steer("chroma_format_idc", {0, most}, lesser ? w.random.between(0, most - 1) : most);
  sps.separate_colour_plane_flag = false;
  if (sps.chroma_format_idc == 3)
    sps.separate_colour_plane_flag =
        w.steer("separate_colour_plane_flag", w.has("separate-colour-planes", 0));
  const int deepest = profile.bit_depth - 8;
  // Few decoders have 11 or 13 bits.
  const int depth =
      w.has("odd-depth", 20) ? w.random.between(0, deepest) : w.random.between(0, deepest / 2) * 2;
  sps.bit_depth_luma_minus8 = w.steer("bit_depth_luma_minus8", {0, deepest}, depth);
  const bool unequal = sps.ChromaArrayType() != 0 && w.has("unequal-depths", 15);
  sps.bit_depth_chroma_minus8 = w.steer("bit_depth_chroma_minus8", {0, deepest},
                                        unequal ? w.random.between(0, deepest) : sps.bit_depth_luma_minus8);
  sps.qpprime_y_zero_transform_bypass_flag =
      w.steer("qpprime_y_zero_transform_bypass_flag", only_if(profile.has(kLossless)),
              profile.has(kLossless) && w.has("lossless", sps.chroma_format_idc == 3 ? 35 : 70)) != 0;
}

struct Side {
  const char* size_name;  // of the element that counts its blocks
  const char* near_name;  // and of its two cropping offsets
  const char* far_name;
  int block;  // in luma samples
  int crop_unit;
};

// Returns the number of blocks, less 1. Without `crops`, it crops only as much as the bounds demand.
int plan_side(Workshop& w, const Side& side, const Range& bounds, bool crops, int& near, int& far) {
  const int least = ceil_div(static_cast<int>(bounds.min), side.block);
  const int most = ceil_div(static_cast<int>(bounds.max), side.block);
  const int uncropped = std::max(static_cast<int>(bounds.max) / side.block, least);
  const int minus1 =
      w.steer(side.size_name, {least - 1, most - 1}, w.random.between(least, crops ? most : uncropped) - 1);
  const int units = (minus1 + 1) * side.block / side.crop_unit;
  const int least_cut = std::max(units - static_cast<int>(bounds.max) / side.crop_unit, 0);
  const int most_cut = units - ceil_div(static_cast<int>(bounds.min), side.crop_unit);
  if (least_cut > most_cut) throw Unmet("the chroma format allows no picture of that size");
  near = crops ? w.between(side.near_name, 0, most_cut) : 0;
  far = crops ? w.between(side.far_name, std::max(least_cut - near, 0), most_cut - near) : least_cut;
  return minus1;
}

// The bounds of a side: the request's, or those that a pin of its size implies, or the usual ones.
Range bounds_of(Workshop& w, const std::optional<Range>& requested, const Side& side, const Range& usual) {
  constexpr int kLongest = 1055;  // in macroblocks, at level 6
  if (requested)
    return {std::max<int64_t>(requested->min, 1), std::min<int64_t>(requested->max, 16 * kLongest)};
  if (!w.pins.mentions(side.size_name)) return usual;
  const int64_t blocks = 1 + w.steer(side.size_name, {0, kLongest - 1}, w.random.between(8, 10));
  return {(blocks - 1) * side.block + 1, blocks * side.block};
}

void plan_size(Workshop& w, Sps& sps) {
  const bool interlace = w.profile.has(kInterlace);
  sps.frame_mbs_only_flag =
      w.steer("frame_mbs_only_flag", {interlace ? 0 : 1, 1}, !interlace || !w.has("interlace", 45)) != 0;
  if (!sps.frame_mbs_only_flag)
    sps.mb_adaptive_frame_field_flag = w.steer("mb_adaptive_frame_field_flag", w.has("mbaff", 55));
  const bool crops = w.steer("frame_cropping_flag", w.has("cropping", 25));
  const Side across{"pic_width_in_mbs_minus1", "frame_crop_left_offset", "frame_crop_right_offset", 16,
                    sps.CropUnitX()};
  const Side down{"pic_height_in_map_units_minus1", "frame_crop_top_offset", "frame_crop_bottom_offset",
                  sps.frame_mbs_only_flag ? 16 : 32, sps.CropUnitY()};
  const Range widths = bounds_of(w, w.request.width, across, kUsualWidths);
  sps.pic_width_in_mbs_minus1 =
      plan_side(w, across, widths, crops, sps.frame_crop_left_offset, sps.frame_crop_right_offset);
  const Range heights = bounds_of(w, w.request.height, down, kUsualHeights);
  sps.pic_height_in_map_units_minus1 =
      plan_side(w, down, heights, crops, sps.frame_crop_top_offset, sps.frame_crop_bottom_offset);
  sps.frame_cropping_flag = crops || sps.cropping_rectangle() != sps.format().area();
}

bool fits(const Level& level, const Sps& sps) {
  const int64_t side = std::max(sps.PicWidthInMbs(), sps.FrameHeightInMbs());
  return sps.FrameSizeInMbs() <= level.MaxFS && side * side <= int64_t{8} * level.MaxFS &&
         (sps.frame_mbs_only_flag || (level.level_idc >= 21 && level.level_idc <= 41));
}

// Prefers a level whose buffer holds `frames`. The levels from 6 on are young, and so come seldom.
void plan_level(Workshop& w, Sps& sps, int frames) {
  const bool young = w.has("level-6", 6);
  std::array<std::vector<const Level*>, 3> by_merit;
  for (const Level& level : levels()) {
    set_level(sps, level);
    if (!fits(level, sps) || !w.pins.allows("level_idc", sps.level_idc) ||
        !w.pins.allows("constraint_set3_flag", sps.constraint_set_flag[3] ? 1 : 0))
      continue;
    by_merit[young != (level.level_idc >= 60) ? 2 : MaxDpbFrames(sps) < frames ? 1 : 0].push_back(&level);
  }
  for (const std::vector<const Level*>& candidates : by_merit)
    if (!candidates.empty()) return set_level(sps, *w.random.pick(candidates));
  throw Unmet("no level allows a picture of that size and kind");
}

int wanted_references(Workshop& w) {
  if (!w.profile.has(kInter)) return w.steer("max_num_ref_frames", exactly(0), 0);
  const int drawn = w.has("many-references", 8) ? w.random.pick({16, 15, w.random.between(6, 14)})
                    : w.has("no-references", 2) ? 0
                                                : w.random.between(1, 5);
  return w.steer("max_num_ref_frames", {0, 16}, drawn);
}

// Lists stay near the flat one most of the time, where large levels still fit the transform's range.
void choose_scaling_lists(Workshop& w, Choices& choices) {
  choices.set("delta_scale", [&w, lastScale = 8](const Name& name, const Range&) mutable {
    if (name.i == 0) lastScale = 8;
    const int nextScale = w.random.chance(name.i == 0 ? 20 : 2) ? 0
                          : w.random.chance(3)
                              ? w.random.pick({1, 255, (lastScale + 127) % 256, lastScale ^ 128})
                              : w.random.between(4, 48);
    const int delta_scale = (nextScale - lastScale + 384) % 256 - 128;
    lastScale = nextScale;
    return delta_scale;
  });
}

void draw_sequence_lists(Workshop& w, Sps& sps) {
  if (!w.profile.has(kHighTools)) return;
  sps.seq_scaling_matrix_present_flag =
      w.steer("seq_scaling_matrix_present_flag", w.has("scaling-lists", 50) && w.random.chance(60));
  if (!sps.seq_scaling_matrix_present_flag) return;
  Choices choices = w.choices();
  choose_scaling_lists(w, choices);
  Headers<Drawer> c(choices, w.diagnostics);
  scaling_lists(c, sps.scaling_lists, sps.chroma_format_idc != 3 ? 8 : 12, "seq_scaling_list_present_flag");
}

void plan_slice_groups(Workshop& w, const Sps& sps, Pps& pps) {
  const bool grouped = w.has("slice-groups", 70) && w.may_use(kSliceGroups, 90);
  pps.num_slice_groups_minus1 = w.steer("num_slice_groups_minus1", {0, w.profile.has(kSliceGroups) ? 7 : 0},
                                        grouped ? w.random.between(1, 7) : 0);
  if (pps.num_slice_groups_minus1 == 0) return;
  pps.slice_group_map_type = w.between("slice_group_map_type", 0, 6);
  if (pps.changing_slice_groups()) pps.num_slice_groups_minus1 = 1;
  for (int i = 0; pps.slice_group_map_type == 2 && i < pps.num_slice_groups_minus1; ++i) {
    const int width = sps.PicWidthInMbs();
    const int last = sps.PicSizeInMapUnits() - 1;
    pps.top_left[i] = w.any("top_left", {0, last});
    const int right = w.random.between(pps.top_left[i] % width, width - 1);
    const int bottom = w.random.between(pps.top_left[i] / width, sps.PicHeightInMapUnits() - 1);
    pps.bottom_right[i] = w.steer("bottom_right", {pps.top_left[i], last}, bottom * width + right);
  }
}

}  // namespace

Sps sps_of_profile(const Profile& profile) {
  Sps sps;
  sps.profile_idc = profile.profile_idc;
  for (size_t i = 0; i < sps.constraint_set_flag.size(); ++i)
    sps.constraint_set_flag[i] = (profile.constraint_set_flags >> i & 1) != 0;
  return sps;
}

// A.3.1 and A.3.2 spell level 1b differently.
void set_level(Sps& sps, const Level& level) {
  sps.level_idc = level.level_idc;
  if (profile_of(sps).has(kHighTools)) return;
  sps.constraint_set_flag[3] = level.level_idc == 9;
  if (level.level_idc == 9) sps.level_idc = 11;
}

SequencePlan plan_sequence(Workshop& w, int frames, const Sps* previous) {
  Sps sps = sps_of_profile(w.profile);
  if (previous != nullptr) {
    sps = *previous;
    sps.scaling_lists.clear();
    sps.offset_for_ref_frame.clear();
    sps.offset_for_top_to_bottom_field = 0;
  }
  const bool same_id = previous != nullptr && w.random.chance(50);
  if (!same_id) sps.seq_parameter_set_id = w.any("seq_parameter_set_id", {0, 31});
  const int references = wanted_references(w);
  const bool new_format = previous == nullptr || (w.profile.has(kHighTools) && w.has("format-change", 30));
  if (new_format) plan_sample_format(w, sps, previous != nullptr);
  if (new_format || w.has("size-change", 50)) {
    plan_size(w, sps);
    plan_level(w, sps, references == 0 ? 0 : std::min(references + w.random.between(1, 4), 16));
  }
  sps.max_num_ref_frames = std::min(references, MaxDpbFrames(sps));
  const bool must_infer = !sps.frame_mbs_only_flag || (sps.level_idc >= 30 && w.profile.has(kBSlices));
  sps.direct_8x8_inference_flag =
      w.steer("direct_8x8_inference_flag", {must_infer ? 1 : 0, 1}, must_infer || w.random.chance(30)) != 0;
  draw_sequence_lists(w, sps);
  // The buffer has room for every reference frame and, beside them, every frame that waits for output.
  const int most_waiting = std::max(MaxDpbFrames(sps) - std::max(sps.max_num_ref_frames, 1), 0);
  const FramePlans plans = plan_frames(w, sps, frames, most_waiting);
  return {plans, std::make_shared<Sps>(sps)};
}

std::shared_ptr<const Pps> draw_pps(Workshop& w, const SequencePlan& plan, int pic_parameter_set_id) {
  const Sps& sps = *plan.sps;
  const auto pps = std::make_shared<Pps>();
  pps->more_rbsp_data = w.may_use(kHighTools, 90);
  for (const char* name :
       {"transform_8x8_mode_flag", "pic_scaling_matrix_present_flag", "second_chroma_qp_index_offset"})
    if (w.pins.mentions(name)) pps->more_rbsp_data = w.profile.has(kHighTools);
  plan_slice_groups(w, sps, *pps);
  pps->pic_parameter_set_id = pic_parameter_set_id;
  pps->seq_parameter_set_id = sps.seq_parameter_set_id;
  Choices choices = w.choices();
  choices.keep({"pic_parameter_set_id", "seq_parameter_set_id", "num_slice_groups_minus1",
                "slice_group_map_type", "top_left", "bottom_right"});
  const int cabac = w.has("both-entropy-coders", 20) ? 50 : w.has("cabac", 70) ? 100 : 0;
  choices.chance("entropy_coding_mode_flag", w.profile.has(kCabac) ? cabac : 0);
  choices.chance("bottom_field_pic_order_in_frame_present_flag", plan.bottom_deltas ? 100 : 20);
  for (const char* name : {"run_length_minus1", "slice_group_change_rate_minus1"})
    choices.small(name, 5, 300);
  for (const char* name : {"num_ref_idx_l0_default_active_minus1", "num_ref_idx_l1_default_active_minus1"})
    choices.small(name, w.pins.allows("num_ref_idx_active_override_flag", 1) ? 2 : 0,
                  w.has("long-default-lists", 12) ? 600 : 0);
  const bool explicit_weights = w.profile.has(kWeights) && w.has("explicit-weights", 35);
  const bool implicit_weights = w.profile.has(kWeights) && w.has("implicit-weights", 35);
  choices.chance("weighted_pred_flag", explicit_weights ? 70 : 0);
  choices.prefer("weighted_bipred_idc", explicit_weights && w.random.chance(60)   ? 1
                                        : implicit_weights && w.random.chance(80) ? 2
                                                                                  : 0);
  choices.chance("deblocking_filter_control_present_flag", w.deblocks() ? 75 : 100);
  choices.chance("constrained_intra_pred_flag", w.has("constrained-intra", 35) ? 70 : 0);
  const bool redundant = w.profile.has(kSliceGroups) && w.has("redundant-slices", 0);
  choices.chance("redundant_pic_cnt_present_flag", redundant ? 80 : 0);
  choices.chance("transform_8x8_mode_flag", 80);
  choices.chance("pic_scaling_matrix_present_flag", w.has("scaling-lists", 50) ? 60 : 0);
  choose_scaling_lists(w, choices);
  Headers<Drawer> c(choices, w.diagnostics);
  pic_parameter_set_rbsp(c, *pps, sps);
  w.note("long-default-lists", std::ranges::max(pps->num_ref_idx_default_active_minus1) > 15);
  return pps;
}

}  // namespace bitexact::h264
