#include "codec/h264/syntax/profiles.h"

#include <algorithm>
#include <cmath>

namespace bitexact::h264 {
namespace {

using namespace tool;

constexpr unsigned kMain = kCabac | kInter | kBSlices | kWeights | kInterlace;
constexpr unsigned kHigh = kMain | kHighTools;
constexpr unsigned kIntra = kHigh & ~(kInter | kBSlices);

// A.2. Narrower profiles come first.
constexpr Profile kProfiles[] = {{"constrained-baseline", 66, 1 << 1, kInter},
                                 {"baseline", 66, 0, kInter | kSliceGroups},
                                 {"main", 77, 0, kMain},
                                 {"extended", 88, 0, (kMain & ~kCabac) | kSliceGroups},
                                 {"constrained-high", 100, 3 << 4, kHigh & ~(kInterlace | kBSlices)},
                                 {"progressive-high", 100, 1 << 4, kHigh & ~kInterlace},
                                 {"high", 100, 0, kHigh},
                                 {"high-10-intra", 110, 1 << 3, kIntra, 1, 10},
                                 {"progressive-high-10", 110, 1 << 4, kHigh & ~kInterlace, 1, 10},
                                 {"high-10", 110, 0, kHigh, 1, 10},
                                 {"high-422-intra", 122, 1 << 3, kIntra, 2, 10},
                                 {"high-422", 122, 0, kHigh, 2, 10},
                                 {"high-444-intra", 244, 1 << 3, kIntra | kLossless, 3, 14},
                                 {"high-444", 244, 0, kHigh | kLossless, 3, 14},
                                 {"cavlc-444-intra", 44, 1 << 3, (kIntra & ~kCabac) | kLossless, 3, 14}};
constexpr Profile kUnknownProfile{"unknown", 0, 0, ~0U, 3, 14};

// clang-format off
constexpr Level kLevels[] = {
    {"1",   10,     1485,     99,    396,   64, 2, 64},
    {"1b",   9,     1485,     99,    396,   64, 2, 64},
    {"1.1", 11,     3000,    396,    900,  128, 2, 64},
    {"1.2", 12,     6000,    396,   2376,  128, 2, 64},
    {"1.3", 13,    11880,    396,   2376,  128, 2, 64},
    {"2",   20,    11880,    396,   2376,  128, 2, 64},
    {"2.1", 21,    19800,    792,   4752,  256, 2, 64},
    {"2.2", 22,    20250,   1620,   8100,  256, 2, 64},
    {"3",   30,    40500,   1620,   8100,  256, 2, 32},
    {"3.1", 31,   108000,   3600,  18000,  512, 4, 16},
    {"3.2", 32,   216000,   5120,  20480,  512, 4, 16},
    {"4",   40,   245760,   8192,  32768,  512, 4, 16},
    {"4.1", 41,   245760,   8192,  32768,  512, 2, 16},
    {"4.2", 42,   522240,   8704,  34816,  512, 2, 16},
    {"5",   50,   589824,  22080, 110400,  512, 2, 16},
    {"5.1", 51,   983040,  36864, 184320,  512, 2, 16},
    {"5.2", 52,  2073600,  36864, 184320,  512, 2, 16},
    {"6",   60,  4177920, 139264, 696320, 8192, 2, 16},
    {"6.1", 61,  8355840, 139264, 696320, 8192, 2, 16},
    {"6.2", 62, 16711680, 139264, 696320, 8192, 2, 16}};
// clang-format on
constexpr Level kUnknownLevel{"unknown", 0, 16711680, 139264, 696320, 8192, 2, 64};

// A.2
void check_profile(const Slice& slice, Diagnostics& diagnostics) {
  const Sps& sps = *slice.sps;
  const Pps& pps = *slice.pps;
  const Profile& profile = profile_of(sps);
  const auto allow = [&](bool allowed, const char* what) {
    if (!allowed) diagnostics.lapse("A.2", "the profile {} does not allow {}", profile.name, what);
  };
  if (&profile == &kUnknownProfile)
    diagnostics.lapse("A.2", "profile_idc {} and its constraint flags name no profile", sps.profile_idc);
  allow(sps.chroma_format_idc <= profile.chroma_format_idc, "this chroma format");
  allow(std::max(sps.BitDepth(0), sps.BitDepth(1)) <= profile.bit_depth, "this bit depth");
  allow(profile.has(kLossless) || !sps.qpprime_y_zero_transform_bypass_flag, "lossless macroblocks");
  allow(profile.has(kInterlace) || sps.frame_mbs_only_flag, "interlaced coding");
  allow(profile.has(kInter) || (sps.max_num_ref_frames == 0 && slice.IdrPicFlag()), "reference pictures");
  allow(profile.has(kCabac) || !pps.entropy_coding_mode_flag, "CABAC");
  allow(profile.has(kSliceGroups) || pps.num_slice_groups_minus1 == 0, "slice groups");
  allow(profile.has(kSliceGroups) || !pps.redundant_pic_cnt_present_flag, "redundant slices");
  allow(profile.has(kWeights) || (!pps.weighted_pred_flag && pps.weighted_bipred_idc == 0), "weights");
  allow(profile.has(kHighTools) || !pps.more_rbsp_data, "transform_8x8_mode_flag in a PPS");
  allow(profile.has(kBSlices) || slice.type() != SliceType::B, "B slices");
}

// A.3, but for the limits that depend on timing.
void check_level(const Sps& sps, Diagnostics& diagnostics) {
  const Level& level = level_of(sps);
  if (&level == &kUnknownLevel) return diagnostics.lapse("A.3", "level_idc {} names no level", sps.level_idc);
  const Clause clause(diagnostics, "A.3");
  const auto at_most = [&](const char* name, int value, int most) {
    diagnostics.check(name, value, harmless({0, most}));
  };
  const int side = static_cast<int>(std::sqrt(8 * level.MaxFS));
  at_most("the frame size in macroblocks", sps.FrameSizeInMbs(), level.MaxFS);
  at_most("PicWidthInMbs", sps.PicWidthInMbs(), side);
  at_most("FrameHeightInMbs", sps.FrameHeightInMbs(), side);
  at_most("max_num_ref_frames", sps.max_num_ref_frames, MaxDpbFrames(sps));
  at_most("max_dec_frame_buffering", sps.vui.max_dec_frame_buffering, MaxDpbFrames(sps));
  if (!sps.frame_mbs_only_flag && (level.level_idc < 21 || level.level_idc > 41))
    diagnostics.lapse("A.3.3", "level {} does not allow interlaced coding", level.name);
  if (!sps.direct_8x8_inference_flag && level.level_idc >= 30 && profile_of(sps).has(kBSlices))
    diagnostics.lapse("A.3.3", "level {} needs direct_8x8_inference_flag to be 1", level.name);
}

}  // namespace

std::span<const Profile> profiles() { return kProfiles; }

const Profile& profile_of(const Sps& sps) {
  unsigned flags = 0;
  for (size_t i = 0; i < sps.constraint_set_flag.size(); ++i) flags |= sps.constraint_set_flag[i] << i;
  for (const Profile& profile : kProfiles)
    if (profile.profile_idc == sps.profile_idc && (profile.constraint_set_flags & ~flags) == 0)
      return profile;
  return kUnknownProfile;
}

std::span<const Level> levels() { return kLevels; }

const Level& level_of(const Sps& sps) {
  const bool is_1b = sps.level_idc == 11 && sps.constraint_set_flag[3] && !profile_of(sps).has(kHighTools);
  for (const Level& level : kLevels)
    if (level.level_idc == (is_1b ? 9 : sps.level_idc)) return level;
  return kUnknownLevel;
}

int MaxDpbFrames(const Sps& sps) { return std::min(level_of(sps).MaxDpbMbs / sps.FrameSizeInMbs(), 16); }

int dpb_size(const Sps& sps) {
  int frames = profile_of(sps).has(kInter) ? MaxDpbFrames(sps) : 0;
  // A picture too large for its level says nothing of the buffer that its encoder had in mind.
  if (sps.FrameSizeInMbs() > level_of(sps).MaxFS || sps.max_num_ref_frames > frames) frames = 16;
  if (sps.vui.bitstream_restriction_flag)
    frames = std::max(sps.vui.max_dec_frame_buffering, sps.vui.max_num_reorder_frames);
  return clip3(1, 16, std::max(frames, sps.max_num_ref_frames));
}

SequenceInfo sequence_info(const Sps& sps) {
  SequenceInfo info{profile_of(sps).name,
                    level_of(sps).name,
                    {},
                    sps.vui.signal.sample_aspect(),
                    sps.vui.signal.video_full_range_flag,
                    sps.vui.signal.matrix_coeffs == 0};
  if (sps.vui.time_scale > 0 && sps.vui.num_units_in_tick > 0)
    info.frame_rate = {sps.vui.time_scale, 2 * int64_t{sps.vui.num_units_in_tick}};
  return info;
}

void check_profile_and_level(const Slice& slice, Diagnostics& diagnostics) {
  check_profile(slice, diagnostics);
  check_level(*slice.sps, diagnostics);
}

}  // namespace bitexact::h264
