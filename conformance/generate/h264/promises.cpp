#include "conformance/generate/h264/promises.h"

#include <algorithm>
#include <numeric>

#include "codec/coder/drawer.h"
#include "conformance/generate/h264/frame_plans.h"
#include "conformance/generate/h264/timing.h"
#include "conformance/generate/tags.h"
#include "conformance/system/lists.h"

namespace bitexact::h264 {
namespace {

bool has_reserved_values(Workshop& w) { return w.has("reserved-values", 4); }

void note_reserved_values(Workshop& w, bool used) {
  w.note("reserved-values", used);
  if (used) w.add_tag(tag::kIgnoredData);
}

// 7.4.2.1.1. No flag is set that would make the stream one of a narrower profile.
void claim_constraints(Workshop& w, Sps& sps) {
  const auto lacks = [&](const char* feature) { return !w.noted(feature); };
  const bool baseline = sps.profile_idc == 66;
  const bool main = sps.profile_idc == 77;
  // Up to level 3, Baseline and Extended also limit the spread of a sub-macroblock's vectors.
  const bool like_extended =
      main && lacks("cabac") && !w.has("cabac", 0) && !w.has("both-entropy-coders", 0) && sps.level_idc > 30;
  const std::array holds{
      baseline || (like_extended && sps.frame_mbs_only_flag && lacks("b-slices") &&
                   !w.has("explicit-weights", 0) && !w.has("implicit-weights", 0) && w.pins.rules().empty()),
      main,
      (baseline || like_extended) && sps.direct_8x8_inference_flag,
      false,
      (main || sps.profile_idc == 100 || sps.profile_idc == 110) && sps.frame_mbs_only_flag,
      (main || sps.profile_idc == 100) && lacks("b-slices")};
  for (size_t i = 0; i < holds.size(); ++i) {
    Sps claiming = sps;
    claiming.constraint_set_flag[i] = true;
    if (holds[i] && &profile_of(claiming) == &profile_of(sps) && !sps.constraint_set_flag[i])
      sps.constraint_set_flag[i] =
          w.steer(fmt::format("constraint_set{}_flag", i), !w.plain && w.random.chance(40));
  }
  sps.reserved_zero_2bits =
      w.steer("reserved_zero_2bits", {0, 3}, has_reserved_values(w) ? w.random.between(0, 3) : 0);
  note_reserved_values(w, sps.reserved_zero_2bits != 0);
}

// Tables E-1 to E-5
void draw_video_signal(Workshop& w, Sps& sps) {
  VideoSignal& v = sps.vui.signal;
  const bool equal_depths = sps.BitDepth(0) == sps.BitDepth(1);
  const auto primaries = [](int n) { return n == 1 || n == 2 || (n >= 4 && n <= 12) || n == 22; };
  const auto transfer = [](int n) { return n >= 1 && n <= 18 && n != 3; };
  const auto matrix = [](int n) { return n <= 14 && n != 3; };
  const auto aspect = [](int n) { return n <= 16 || n == kExtendedSar; };
  const bool reserved = has_reserved_values(w);
  const auto is_legal = [&] {
    const bool hdr = v.transfer_characteristics == 16 || v.transfer_characteristics == 18;
    return !(hdr && v.video_full_range_flag && std::min(sps.BitDepth(0), sps.BitDepth(1)) < 10) &&
           (v.matrix_coeffs != 0 || (equal_depths && sps.chroma_format_idc == 3)) &&
           (v.matrix_coeffs != 8 || equal_depths) &&
           ((v.matrix_coeffs != 12 && v.matrix_coeffs != 13) ||
            (primaries(v.colour_primaries) && v.colour_primaries != 2)) &&
           (v.aspect_ratio_idc != kExtendedSar ||
            (v.sar_width == 0 || v.sar_height == 0 ? w.has("sar-of-zero", 100)
                                                   : std::gcd(v.sar_width, v.sar_height) == 1));
  };
  Choices choices = w.choices();
  const auto among = [&](const char* name, auto is_defined) {
    choices.set(name, [&, is_defined](const Range& range) {
      int value = static_cast<int>(choices.any(range));
      while (!reserved && !is_defined(value)) value = w.random.between(0, 22);
      return value;
    });
  };
  among("colour_primaries", primaries);
  among("transfer_characteristics", transfer);
  among("matrix_coefficients", matrix);
  among("aspect_ratio_idc", aspect);
  if (w.random.chance(25)) choices.prefer("aspect_ratio_idc", kExtendedSar);
  if (reserved) choices.set("video_format", [&] { return w.random.between(0, 7); });
  choices.chance("chroma_loc_info_present_flag", sps.chroma_format_idc == 1 ? 50 : 0);
  Headers<Drawer> c(choices, w.diagnostics);
  for (int tries = 0; tries == 0 || !is_legal(); ++tries) {
    if (tries == 50) throw Unmet("the VUI's colour description or aspect ratio is illegal");
    v = {};
    video_signal(c, v, "matrix_coefficients");
  }
  w.note("sar-of-zero", v.aspect_ratio_idc == kExtendedSar && (v.sar_width == 0 || v.sar_height == 0));
  w.note("gbr", v.matrix_coeffs == 0);
  note_reserved_values(w, !primaries(v.colour_primaries) || !transfer(v.transfer_characteristics) ||
                              !matrix(v.matrix_coeffs) || !aspect(v.aspect_ratio_idc) || v.video_format > 5);
}

struct BufferNeeds {
  int reordered = 0;
  int frames = 0;
};

// C.4.5: the buffer must hold the references, and each frame until all that come before it in output order
// are decoded.
BufferNeeds buffer_needs(const Sequence& sequence) {
  std::vector<const AccessUnit*> frames;
  std::vector<int64_t> times;
  for (const AccessUnit& unit : sequence.access_units) {
    if (unit.second_field) {
      times.back() = std::min(times.back(), unit.time);
    } else {
      frames.push_back(&unit);
      times.push_back(unit.time);
    }
  }
  const int reordered = reordering(times);
  const int enough = std::max(sequence.sps.max_num_ref_frames, reordered > 0 ? 1 : 0) + reordered;
  int most = std::max(sequence.sps.max_num_ref_frames, reordered);
  for (size_t i = 0; i < frames.size(); ++i) {
    const int64_t next = *std::min_element(times.begin() + static_cast<int64_t>(i), times.end());
    std::vector<PictureId> held = frames[i]->references;
    for (size_t j = 0; j <= i; ++j)
      if (times[j] > next || (j == i && frames[i]->structure != kFrame)) add_once(held, frames[j]->frame);
    most = std::max(most, frames[i]->after_gap ? enough : static_cast<int>(held.size()));
  }
  return {reordered, std::min(most, enough)};
}

// The largest max_bytes_per_pic_denom and max_bits_per_mb_denom. No macroblock is larger than its slice.
std::pair<int, int> largest_denominators(const Sequence& sequence) {
  const int64_t RawMbBits = sequence.sps.RawMbBits();
  int64_t of_pictures = 16;
  int64_t of_macroblocks = 16;
  for (const AccessUnit& unit : sequence.access_units) {
    int64_t bits = 0;
    for (const NalUnit& nal : unit.units) {
      if (!is_slice(nal)) continue;
      bits += 8 * std::ssize(nal.bytes);
      of_macroblocks = std::min(of_macroblocks, (128 + RawMbBits) / (8 * std::ssize(nal.bytes)));
    }
    of_pictures = std::min(of_pictures, unit.macroblocks * RawMbBits / std::max<int64_t>(bits, 1));
  }
  return {of_pictures, std::max<int64_t>(of_macroblocks, 1)};
}

// The tightest value, or any.
int promise(Workshop& w, const char* name, const Range& legal, int tightest) {
  return w.plain || w.random.chance(60) ? w.steer(name, legal, tightest) : w.any(name, legal);
}

void draw_restrictions(Workshop& w, Sequence& sequence, const BufferNeeds& needs, bool alone) {
  Vui& vui = sequence.sps.vui;
  const Extremes& extremes = sequence.extremes;
  const int crosses = extremes.vectors_stay_inside ? 0 : 1;
  vui.motion_vectors_over_pic_boundaries_flag =
      w.steer("motion_vectors_over_pic_boundaries_flag", {crosses, 1}, crosses) != 0;
  const auto [of_pictures, of_macroblocks] = largest_denominators(sequence);
  vui.max_bytes_per_pic_denom = promise(w, "max_bytes_per_pic_denom", {0, of_pictures}, of_pictures);
  vui.max_bits_per_mb_denom = promise(w, "max_bits_per_mb_denom", {0, of_macroblocks}, of_macroblocks);
  const auto [across, down] = extremes.vector_bits;
  vui.log2_max_mv_length_horizontal = promise(w, "log2_max_mv_length_horizontal", {across, 15}, across);
  vui.log2_max_mv_length_vertical = promise(w, "log2_max_mv_length_vertical", {down, 15}, down);
  // Where the size of the buffer changes, C.4.4 leaves the output open.
  const int most = w.profile.has(tool::kInter) ? MaxDpbFrames(sequence.sps) : 0;
  vui.max_dec_frame_buffering =
      promise(w, "max_dec_frame_buffering", {alone ? needs.frames : most, most}, alone ? needs.frames : most);
  vui.max_num_reorder_frames =
      promise(w, "max_num_reorder_frames", {needs.reordered, vui.max_dec_frame_buffering}, needs.reordered);
}

}  // namespace

void make_promises(Workshop& w, Sequence& sequence, bool alone, int64_t sps_bytes) {
  Sps& sps = sequence.sps;
  Vui& vui = sps.vui;
  claim_constraints(w, sps);
  BufferNeeds needs = buffer_needs(sequence);
  const bool reorders = needs.reordered > 0;
  // Without restrictions, max_bytes_per_pic_denom is 2.
  const int must = largest_denominators(sequence).first < 2 ? 1 : 0;
  const bool restricts =
      must == 1 || (reorders ? !w.has("undeclared-reordering", 10) : w.has("restrictions", 40));
  const bool describes = w.has("vui", 50) || w.has("hrd", 12);
  sps.vui_parameters_present_flag =
      w.steer("vui_parameters_present_flag", {must, 1}, restricts || describes) != 0;
  if (sps.vui_parameters_present_flag) {
    if (describes || !w.pins.rules().empty()) draw_video_signal(w, sps);
    // At fixed times, a frame may also wait for its second field to be shown.
    const int timed_frames = sps.max_num_ref_frames + needs.reordered + (w.profile.has(tool::kInter) ? 1 : 0);
    draw_timing(w, sequence, alone && timed_frames <= MaxDpbFrames(sps), sps_bytes);
    if (vui.nal_hrd_parameters_present_flag || vui.vcl_hrd_parameters_present_flag)
      needs.frames = timed_frames;
    vui.bitstream_restriction_flag = w.steer("bitstream_restriction_flag", {must, 1}, restricts) != 0;
    if (vui.bitstream_restriction_flag) draw_restrictions(w, sequence, needs, alone);
  }
  w.note("reordering", reorders);
  w.note("undeclared-reordering", reorders && !vui.bitstream_restriction_flag);
}

}  // namespace bitexact::h264
