#include "conformance/generate/h264/sequence.h"

#include <algorithm>
#include <cstdlib>

#include "codec/coder/drawer.h"
#include "conformance/generate/choices.h"

namespace bitexact::h264 {
namespace {

using namespace tool;

// Groups of frames follow each other in output order, and are shuffled within.
std::vector<FramePlan> plan_order(Workshop& w, int count, bool free_order) {
  const int largest_group = free_order && w.may_use(kInter, w.profile.has(kBSlices) ? 85 : 25) ? 4 : 1;
  const bool far_apart = w.random.chance(15);  // past the clipping of temporal distances
  const bool restarts = w.profile.has(kInter) && w.has("mmco-5", 15);
  std::vector<FramePlan> frames;
  for (int poc = 0; std::ssize(frames) < count;) {
    const int most = frames.empty() && w.random.chance(90) ? 1 : largest_group;
    std::vector<FramePlan> group(std::min<int>(w.random.between(1, most), count - std::ssize(frames)));
    for (FramePlan& frame : group) frame.poc = poc += w.random.between(2, far_apart ? 90 : 5);
    w.random.shuffle(group);
    // No negative counts follow a restart: JM derives them wrongly.
    group[0].restarts = restarts && !frames.empty() &&
                        group[0].poc == std::ranges::min(group, {}, &FramePlan::poc).poc &&
                        w.random.chance(40);
    for (FramePlan& frame : group) {
      // Without deltas, two non-reference frames in a row would have the same count.
      const bool may_be_dropped =
          !frames.empty() && !frame.restarts && (free_order || frames.back().reference);
      frame.reference = !may_be_dropped || !w.may_use(kInter, 30);
      frames.push_back(frame);
    }
  }
  return frames;
}

void plan_fields(Workshop& w, std::vector<FramePlan>& frames, const Sps& sps) {
  const int percent = w.random.pick({0, 40, 40, 100});
  if (sps.frame_mbs_only_flag || !w.profile.has(kInter)) return;
  const bool unpaired = w.random.chance(12);
  for (FramePlan& frame : frames) {
    if (!w.random.chance(sps.mb_adaptive_frame_field_flag ? percent / 2 : std::max(percent, 40))) continue;
    // A lone field that is no reference could pair up with the next picture.
    frame.coding = unpaired && frame.reference && w.random.chance(30) ? FramePlan::unpaired_field
                                                                      : FramePlan::field_pair;
    frame.bottom_first = !sps.delta_pic_order_always_zero_flag && w.random.chance(30);
  }
}

// E.2.1: the most frames that precede one in decoding order and follow it in output order.
int reordering(const std::vector<FramePlan>& frames) {
  int64_t most = 0;
  for (auto frame = frames.begin(); frame != frames.end(); ++frame)
    most = std::max<int64_t>(
        most, std::count_if(frames.begin(), frame, [&](const FramePlan& f) { return f.poc > frame->poc; }));
  return static_cast<int>(most);
}

// The least value that lets pic_order_cnt_lsb bridge the step from each reference picture (8.2.1.1).
int least_log2_max_lsb_minus4(const std::vector<FramePlan>& frames) {
  int step = 0;
  int previous = frames[0].poc;
  for (const FramePlan& frame : frames) {
    step = std::max(step, std::abs(frame.poc - previous) + 1);
    if (frame.reference) previous = frame.poc;
  }
  return std::max(ceil_log2(2 * step + 1) - 4, 0);
}

void plan_sample_format(Workshop& w, Sps& sps) {
  const Profile& profile = w.profile;
  if (!profile.has(kHighTools)) return;
  sps.chroma_format_idc =
      w.random.chance(70) ? profile.chroma_format_idc : w.random.between(0, profile.chroma_format_idc);
  sps.separate_colour_plane_flag = sps.chroma_format_idc == 3 && w.has("separate-colour-planes", 15);
  sps.bit_depth_luma_minus8 = w.random.between(0, profile.bit_depth - 8);
  const bool unequal = sps.ChromaArrayType() != 0 && w.has("unequal-depths", 25);
  sps.bit_depth_chroma_minus8 =
      unequal ? w.random.between(0, profile.bit_depth - 8) : sps.bit_depth_luma_minus8;
  sps.qpprime_y_zero_transform_bypass_flag = w.profile.has(kLossless) && w.has("lossless", 40);
}

// Hardware decoders refuse pictures below 144x144, so cropping leaves that much.
void plan_size(Workshop& w, Sps& sps) {
  sps.frame_mbs_only_flag = !w.profile.has(kInterlace) || !w.has("interlace", 45);
  sps.mb_adaptive_frame_field_flag = !sps.frame_mbs_only_flag && w.random.chance(55);
  const int least_mbs = w.tiny ? 1 : 9;
  const int spread = w.tiny ? 1 : 2;
  sps.pic_width_in_mbs_minus1 = w.random.between(least_mbs - 1, least_mbs + spread);
  sps.pic_height_in_map_units_minus1 =
      sps.frame_mbs_only_flag ? w.random.between(least_mbs - 1, least_mbs + spread - 1) : least_mbs / 2;
  sps.frame_cropping_flag = w.random.chance(30);
  if (!sps.frame_cropping_flag) return;
  const auto share = [&](int spare, int& first, int& second) {
    first = w.random.between(0, spare);
    second = w.random.between(0, spare - first);
  };
  share((sps.format().width - 16 * least_mbs) / sps.CropUnitX(), sps.frame_crop_right_offset,
        sps.frame_crop_left_offset);
  share((sps.format().height - 16 * least_mbs) / sps.CropUnitY(), sps.frame_crop_bottom_offset,
        sps.frame_crop_top_offset);
}

void plan_order_type(Workshop& w, Sps& sps) {
  sps.pic_order_cnt_type = w.random.pick({0, 0, 0, 1, 1, 2});
  if (sps.pic_order_cnt_type != 1) return;
  const bool fixed = sps.delta_pic_order_always_zero_flag = w.random.chance(25);
  sps.offset_for_non_ref_pic = fixed ? 2 : w.random.between(-20, 20);
  sps.offset_for_top_to_bottom_field = w.random.between(fixed ? 0 : -1, 1);
  sps.num_ref_frames_in_pic_order_cnt_cycle = w.random.between(fixed ? 1 : 0, 5);
  sps.offset_for_ref_frame.resize(sps.num_ref_frames_in_pic_order_cnt_cycle);
  for (int& offset : sps.offset_for_ref_frame) offset = w.random.between(fixed ? 4 : -20, 20);
}

// The buffer has room for every reference frame and, beside them, every frame that waits for output.
void plan_buffer_and_level(Workshop& w, Sps& sps, int reordered) {
  if (w.profile.has(kInter))
    sps.max_num_ref_frames = w.random.chance(10) ? 16 - reordered : w.random.between(1, 5);
  const int frames = sps.max_num_ref_frames + reordered;
  do {
    sps.level_idc = w.random.pick({11, 12, 13, 20, 21, 21, 22, 22, 30, 30, 31, 32, 40, 41, 42, 51});
  } while (MaxDpbFrames(sps) < frames ||
           (!sps.frame_mbs_only_flag && (sps.level_idc < 21 || sps.level_idc > 41)));
  const bool must_infer = !sps.frame_mbs_only_flag || (sps.level_idc >= 30 && w.profile.has(kBSlices));
  sps.direct_8x8_inference_flag = must_infer || w.random.chance(30);

  sps.vui_parameters_present_flag = w.random.chance(reordered > 0 ? 95 : 60);
  if (!sps.vui_parameters_present_flag) return;
  Vui& vui = sps.vui;
  // The rate keeps the limits of these levels on macroblocks, bits and slices for each second.
  vui.timing_info_present_flag = sps.level_idc >= 21 && w.random.chance(40);
  vui.bitstream_restriction_flag = w.random.chance(reordered > 0 ? 95 : 50);
  if (!vui.bitstream_restriction_flag) return;
  vui.max_num_reorder_frames = reordered;
  vui.max_dec_frame_buffering = frames;
}

// Lists stay near the flat one most of the time, where large levels still fit the transform's range.
void choose_scaling_lists(Workshop& w, Choices& choices) {
  choices.set("delta_scale", [&w, lastScale = 8](const Name& name, const Range&, int64_t) mutable {
    if (name.i == 0) lastScale = 8;
    const int nextScale = w.random.chance(name.i == 0 ? 20 : 2) ? 0
                          : w.random.chance(2)                  ? w.random.between(1, 255)
                                                                : w.random.between(4, 48);
    const int delta_scale = (nextScale - lastScale + 384) % 256 - 128;
    lastScale = nextScale;
    return delta_scale;
  });
}

void choose_vui(Workshop& w, Choices& choices) {
  choices.keep({"vui_parameters_present_flag", "timing_info_present_flag", "bitstream_restriction_flag",
                "max_num_reorder_frames", "max_dec_frame_buffering",
                "motion_vectors_over_pic_boundaries_flag", "log2_max_mv_length_horizontal",
                "log2_max_mv_length_vertical"});
  // These would promise a schedule, or SEI messages, or sizes.
  for (const char* name : {"nal_hrd_parameters_present_flag", "vcl_hrd_parameters_present_flag",
                           "pic_struct_present_flag", "fixed_frame_rate_flag", "max_bytes_per_pic_denom"})
    choices.prefer(name, 0);
  choices.within("max_bits_per_mb_denom", 0, 1);
  choices.within("aspect_ratio_idc", 0, 16);
  choices.within("video_format", 0, 5);
  for (const char* name : {"colour_primaries", "transfer_characteristics", "matrix_coefficients"})
    choices.prefer(name, w.random.pick({1, 2, 5, 6}));
  choices.prefer("num_units_in_tick", 1001);
  choices.prefer("time_scale", w.random.pick({48000, 50050, 60000}));
}

// Draws the elements that the plan leaves open.
void draw_sps(Workshop& w, Sps& sps, int least_log2_max_lsb) {
  Choices choices(w.random);
  choices.keep({"profile_idc",
                "constraint_set0_flag",
                "constraint_set1_flag",
                "constraint_set2_flag",
                "constraint_set3_flag",
                "constraint_set4_flag",
                "constraint_set5_flag",
                "level_idc",
                "chroma_format_idc",
                "separate_colour_plane_flag",
                "bit_depth_luma_minus8",
                "bit_depth_chroma_minus8",
                "qpprime_y_zero_transform_bypass_flag",
                "pic_order_cnt_type",
                "delta_pic_order_always_zero_flag",
                "offset_for_non_ref_pic",
                "offset_for_top_to_bottom_field",
                "num_ref_frames_in_pic_order_cnt_cycle",
                "offset_for_ref_frame",
                "max_num_ref_frames",
                "pic_width_in_mbs_minus1",
                "pic_height_in_map_units_minus1",
                "frame_mbs_only_flag",
                "mb_adaptive_frame_field_flag",
                "direct_8x8_inference_flag",
                "frame_cropping_flag",
                "frame_crop_left_offset",
                "frame_crop_right_offset",
                "frame_crop_top_offset",
                "frame_crop_bottom_offset"});
  choices.chance("seq_scaling_matrix_present_flag", w.has("scaling-lists", 50) ? 60 : 0);
  choices.chance("gaps_in_frame_num_value_allowed_flag",
                 w.profile.has(kInter) && w.has("frame-num-gaps", 20) ? 100 : 0);
  // Short counters wrap.
  choices.within("log2_max_frame_num_minus4", sps.max_num_ref_frames > 12 ? 1 : 0, w.random.pick({1, 12}));
  choices.within("log2_max_pic_order_cnt_lsb_minus4", least_log2_max_lsb,
                 w.random.pick({least_log2_max_lsb, 12}));
  choices.chance("chroma_loc_info_present_flag", sps.chroma_format_idc == 1 ? 30 : 0);
  choose_scaling_lists(w, choices);
  choose_vui(w, choices);
  Headers<Drawer> c(choices, w.diagnostics);
  seq_parameter_set_rbsp(c, sps);
}

void plan_slice_groups(Workshop& w, const Sps& sps, Pps& pps) {
  pps.num_slice_groups_minus1 = w.random.between(1, 7);
  pps.slice_group_map_type = w.random.between(0, 6);
  if (pps.changing_slice_groups()) pps.num_slice_groups_minus1 = 1;
  for (int i = 0; pps.slice_group_map_type == 2 && i < pps.num_slice_groups_minus1; ++i) {
    const int width = sps.PicWidthInMbs();
    pps.top_left[i] = w.random.between(0, sps.PicSizeInMapUnits() - 1);
    const int right = w.random.between(pps.top_left[i] % width, width - 1);
    pps.bottom_right[i] =
        w.random.between(pps.top_left[i] / width, sps.PicHeightInMapUnits() - 1) * width + right;
  }
}

}  // namespace

SequencePlan plan_sequence(Workshop& w, int frames, const Sps* previous) {
  const auto sps = std::make_shared<Sps>();
  sps->profile_idc = w.profile.profile_idc;
  for (size_t i = 0; i < sps->constraint_set_flag.size(); ++i)
    sps->constraint_set_flag[i] = (w.profile.constraint_set_flags >> i & 1) != 0;
  plan_sample_format(w, *sps);
  if (previous != nullptr) {
    sps->chroma_format_idc = previous->chroma_format_idc;
    sps->separate_colour_plane_flag = previous->separate_colour_plane_flag;
    sps->bit_depth_luma_minus8 = previous->bit_depth_luma_minus8;
    sps->bit_depth_chroma_minus8 = previous->bit_depth_chroma_minus8;
  }
  plan_size(w, *sps);
  plan_order_type(w, *sps);
  SequencePlan plan{sps, {}};
  plan.frames = plan_order(w, frames, plan.free_order());
  plan_fields(w, plan.frames, *sps);
  plan_buffer_and_level(w, *sps, reordering(plan.frames));
  draw_sps(w, *sps, least_log2_max_lsb_minus4(plan.frames));

  const bool reordered = reordering(plan.frames) > 0;
  w.note("reordering", reordered);
  w.note("undeclared-reordering", reordered && !sps->vui.bitstream_restriction_flag);
  w.note(std::array{"poc-type-0", "poc-type-1", "poc-type-2"}[sps->pic_order_cnt_type]);
  w.note("cropping", sps->cropping_rectangle() != sps->format().area());
  w.note("separate-colour-planes", sps->separate_colour_plane_flag);
  w.note("unequal-depths", sps->BitDepth(0) != sps->BitDepth(1));
  w.note("size-change", previous != nullptr && (previous->format() != sps->format() ||
                                                previous->cropping_rectangle() != sps->cropping_rectangle()));
  return plan;
}

std::shared_ptr<const Pps> draw_pps(Workshop& w, const Sps& sps, int pic_parameter_set_id, bool cabac) {
  const auto pps = std::make_shared<Pps>();
  pps->more_rbsp_data = w.may_use(kHighTools, 90);
  if (w.has("slice-groups", 80) && w.may_use(kSliceGroups, 90)) plan_slice_groups(w, sps, *pps);
  Choices choices(w.random);
  choices.keep({"num_slice_groups_minus1", "slice_group_map_type", "top_left", "bottom_right"});
  choices.prefer("pic_parameter_set_id", pic_parameter_set_id);
  choices.prefer("seq_parameter_set_id", sps.seq_parameter_set_id);
  choices.prefer("entropy_coding_mode_flag", cabac);
  for (const char* name : {"run_length_minus1", "slice_group_change_rate_minus1"}) choices.small(name, 5, 50);
  for (const char* name : {"num_ref_idx_l0_default_active_minus1", "num_ref_idx_l1_default_active_minus1"})
    choices.small(name, 2, 100);
  const bool explicit_weights = w.profile.has(kWeights) && w.has("explicit-weights", 40);
  const bool implicit_weights = w.profile.has(kWeights) && w.has("implicit-weights", 50);
  choices.chance("weighted_pred_flag", explicit_weights ? 70 : 0);
  choices.prefer("weighted_bipred_idc", explicit_weights && w.random.chance(60)   ? 1
                                        : implicit_weights && w.random.chance(80) ? 2
                                                                                  : 0);
  choices.chance("deblocking_filter_control_present_flag", 75);
  choices.chance("constrained_intra_pred_flag", w.has("constrained-intra", 40) ? 70 : 0);
  const bool redundant = w.profile.has(kSliceGroups) && w.has("redundant-slices", 20);
  choices.chance("redundant_pic_cnt_present_flag", redundant ? 80 : 0);
  choices.chance("transform_8x8_mode_flag", 75);
  choices.chance("pic_scaling_matrix_present_flag", w.has("scaling-lists", 50) ? 60 : 0);
  choose_scaling_lists(w, choices);
  Headers<Drawer> c(choices, w.diagnostics);
  pic_parameter_set_rbsp(c, *pps, sps);
  return pps;
}

}  // namespace bitexact::h264
