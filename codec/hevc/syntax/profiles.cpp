#include "codec/hevc/syntax/profiles.h"

#include <algorithm>
#include <tuple>

namespace bitexact::hevc {
namespace {

constexpr Profile kProfiles[] = {
    {"main", 1, 1, 8},
    {"main-10", 2, 1, 10},
    {"main-still-picture", 3, 1, 8, Profile::kOnePicture},
    {"main-10-still-picture", 2, 1, 10, Profile::kOnePicture},
    {"monochrome", 4, 0, 8},
    {"monochrome-10", 4, 0, 10},
    {"monochrome-12", 4, 0, 12},
    {"monochrome-16", 4, 0, 16},
    {"main-12", 4, 1, 12},
    {"main-422-10", 4, 2, 10},
    {"main-422-12", 4, 2, 12},
    {"main-444", 4, 3, 8},
    {"main-444-10", 4, 3, 10},
    {"main-444-12", 4, 3, 12},
    {"main-intra", 4, 1, 8, Profile::kIntraOnly},
    {"main-10-intra", 4, 1, 10, Profile::kIntraOnly},
    {"main-12-intra", 4, 1, 12, Profile::kIntraOnly},
    {"main-422-10-intra", 4, 2, 10, Profile::kIntraOnly},
    {"main-422-12-intra", 4, 2, 12, Profile::kIntraOnly},
    {"main-444-intra", 4, 3, 8, Profile::kIntraOnly},
    {"main-444-10-intra", 4, 3, 10, Profile::kIntraOnly},
    {"main-444-12-intra", 4, 3, 12, Profile::kIntraOnly},
    {"main-444-16-intra", 4, 3, 16, Profile::kIntraOnly},
    {"main-444-still-picture", 4, 3, 8, Profile::kOnePicture},
    {"main-444-16-still-picture", 4, 3, 16, Profile::kOnePicture},
    {"high-throughput-444-16-intra", 5, 3, 16, Profile::kIntraOnly},
};

constexpr Level kLevels[] = {
    {30, 36'864, 552'960, 1, 1, 16, 350, 128},
    {60, 122'880, 3'686'400, 1, 1, 16, 1'500, 1'500},
    {63, 245'760, 7'372'800, 1, 1, 20, 3'000, 3'000},
    {90, 552'960, 16'588'800, 2, 2, 30, 6'000, 6'000},
    {93, 983'040, 33'177'600, 3, 3, 40, 10'000, 10'000},
    {120, 2'228'224, 66'846'720, 5, 5, 75, 12'000, 12'000},
    {123, 2'228'224, 133'693'440, 5, 5, 75, 20'000, 20'000},
    {150, 8'912'896, 267'386'880, 11, 10, 200, 25'000, 25'000},
    {153, 8'912'896, 534'773'760, 11, 10, 200, 40'000, 40'000},
    {156, 8'912'896, 1'069'547'520, 11, 10, 200, 60'000, 60'000},
    {180, 35'651'584, 1'069'547'520, 22, 20, 600, 60'000, 60'000},
    {183, 35'651'584, 2'139'095'040, 22, 20, 600, 120'000, 120'000},
    {186, 35'651'584, 4'278'190'080, 22, 20, 600, 240'000, 240'000},
};

auto format_constraints(const ProfileIndication& p) {
  return std::tuple(p.max_12bit_constraint_flag, p.max_10bit_constraint_flag, p.max_8bit_constraint_flag,
                    p.max_422chroma_constraint_flag, p.max_420chroma_constraint_flag,
                    p.max_monochrome_constraint_flag, p.intra_constraint_flag);
}

bool matches(const Profile& profile, const ProfileIndication& actual) {
  const ProfileIndication expected = profile.indication();
  if (profile.idc >= 4 && format_constraints(actual) != format_constraints(expected)) return false;
  return profile.idc == 1 || profile.idc == 3 ||
         actual.one_picture_only_constraint_flag == expected.one_picture_only_constraint_flag;
}

void refuse_unsupported_tools(const Sps& sps, const Pps& pps) {
  if (sps.separate_colour_plane_flag)
    unsupported("separate colour planes, which no HEVC profile allows, are not supported");
  // To a decoder of the earlier profiles, this extension is data to ignore.
  const int idc = sps.ptl.general.profile_idc;
  if ((sps.extensions.scc_extension_flag || pps.extensions.scc_extension_flag) && (idc < 1 || idc > 5))
    unsupported("the screen content coding tools are not supported");
}

// A.3
void check_profile(const Profile& profile, const Sps& sps, const Pps& pps, const TileLayout& tiles,
                   Diagnostics& diagnostics) {
  const auto forbid = [&](bool used, const char* what) {
    if (used) diagnostics.lapse("A.3", "profile {} does not allow {}", profile.name, what);
  };
  forbid(sps.chroma_format_idc > profile.max_chroma_format_idc ||
             (sps.chroma_format_idc == 0 && !profile.allows_monochrome()),
         "this chroma format");
  forbid(std::max(sps.BitDepth(0), sps.BitDepth(1)) > profile.max_bit_depth, "this bit depth");
  SpsRangeExtension tools = sps.range;
  forbid(
      std::exchange(tools.extended_precision_processing_flag, false) && !profile.allows_extended_precision(),
      "extended precision");
  forbid(std::exchange(tools.cabac_bypass_alignment_enabled_flag, false) != profile.high_throughput(),
         "this value of cabac_bypass_alignment_enabled_flag");
  forbid((tools != SpsRangeExtension{} || pps.range.log2_max_transform_skip_block_size_minus2 > 0) &&
             !profile.allows_range_tools(),
         "the range extension tools");
  forbid(pps.range.chroma_qp_offset_list_enabled_flag && !profile.allows_chroma_qp_offset_lists(),
         "chroma QP offset lists");
  forbid(profile.pictures == Profile::kOnePicture && sps.highest_sub_layer().max_dec_pic_buffering_minus1 > 0,
         "a DPB of more than one picture");
  if (!pps.tiles_enabled_flag) return;
  forbid(pps.entropy_coding_sync_enabled_flag && !profile.high_throughput(),
         "tiles together with wavefronts");
  const auto smallest = [&](const std::vector<int>& sizes) {
    return *std::min_element(sizes.begin(), sizes.end()) * sps.CtbSizeY();
  };
  forbid(smallest(tiles.colWidth) < 256 || smallest(tiles.rowHeight) < 64,
         "a tile narrower than 256 or lower than 64 samples");
}

// A.4
void check_level(const Level& level, const Sps& sps, const Pps& pps, Diagnostics& diagnostics) {
  const auto forbid = [&](bool used, const char* what) {
    if (used) diagnostics.lapse("A.4", "level {} does not allow {}", level_name(level.idc), what);
  };
  const int64_t width = sps.pic_width_in_luma_samples;
  const int64_t height = sps.pic_height_in_luma_samples;
  forbid(!level.holds(width, height), "this picture size");
  forbid(level.idc >= 150 && sps.CtbSizeY() < 32, "16x16 CTBs");
  forbid(pps.num_tile_columns_minus1 >= level.MaxTileCols || pps.num_tile_rows_minus1 >= level.MaxTileRows,
         "so many tiles");
  forbid(sps.highest_sub_layer().max_dec_pic_buffering_minus1 >= level.MaxDpbSize(width * height),
         "so large a DPB");
  forbid(level.idc < 120 && sps.ptl.general.tier_flag, "the High tier");
}

}  // namespace

ProfileIndication Profile::indication() const {
  ProfileIndication p;
  p.profile_idc = idc;
  p.profile_compatibility_flag[idc] = true;
  if (idc == 3) p.profile_compatibility_flag[1] = true;
  if (idc <= 3) p.profile_compatibility_flag[2] = true;
  p.progressive_source_flag = p.non_packed_constraint_flag = p.frame_only_constraint_flag = true;
  p.one_picture_only_constraint_flag = pictures == kOnePicture;
  if (idc < 4) return p;
  p.max_12bit_constraint_flag = max_bit_depth <= 12;
  p.max_10bit_constraint_flag = max_bit_depth <= 10;
  p.max_8bit_constraint_flag = max_bit_depth <= 8;
  p.max_422chroma_constraint_flag = max_chroma_format_idc <= 2;
  p.max_420chroma_constraint_flag = max_chroma_format_idc <= 1;
  p.max_monochrome_constraint_flag = max_chroma_format_idc == 0;
  p.intra_constraint_flag = pictures != kAny;
  p.lower_bit_rate_constraint_flag = true;
  return p;
}

std::span<const Profile> profiles() { return kProfiles; }

const Profile* profile_of(const ProfileIndication& indication) {
  for (const Profile& profile : kProfiles)
    if (profile.idc == indication.profile_idc && matches(profile, indication)) return &profile;
  return nullptr;
}

std::string profile_name(const ProfileIndication& indication) {
  const Profile* profile = profile_of(indication);
  return profile != nullptr ? profile->name : fmt::format("profile-idc-{}", indication.profile_idc);
}

// Equation A-2
int Level::MaxDpbSize(int64_t PicSizeInSamplesY) const {
  if (PicSizeInSamplesY <= MaxLumaPs >> 2) return 16;
  if (PicSizeInSamplesY <= MaxLumaPs >> 1) return 12;
  return PicSizeInSamplesY <= (3 * MaxLumaPs) >> 2 ? 8 : 6;
}

bool Level::holds(int64_t width, int64_t height) const {
  const int64_t longer = std::max(width, height);
  return width * height <= MaxLumaPs && longer * longer <= 8 * MaxLumaPs;
}

std::span<const Level> levels() { return kLevels; }

const Level* level_of(int level_idc) {
  for (const Level& level : kLevels)
    if (level.idc == level_idc) return &level;
  return nullptr;
}

std::string level_name(int level_idc) {
  const int tenths = level_idc % 30 / 3;
  return tenths == 0 ? fmt::format("{}", level_idc / 30) : fmt::format("{}.{}", level_idc / 30, tenths);
}

void check_profile_and_level(const Sps& sps, const Pps& pps, const TileLayout& tiles,
                             Diagnostics& diagnostics) {
  refuse_unsupported_tools(sps, pps);
  if (const Profile* profile = profile_of(sps.ptl.general))
    check_profile(*profile, sps, pps, tiles, diagnostics);
  if (const Level* level = level_of(sps.ptl.general_level_idc)) check_level(*level, sps, pps, diagnostics);
}

SequenceInfo sequence_info(const Sps& sps) {
  const TimingInfo& timing = sps.vui.timing;
  const bool timed = timing.time_scale != 0 && timing.num_units_in_tick != 0;
  return {profile_name(sps.ptl.general),
          level_name(sps.ptl.general_level_idc),
          timed ? Ratio{timing.time_scale, timing.num_units_in_tick} : Ratio{},
          sps.vui.signal.sample_aspect(),
          sps.vui.signal.video_full_range_flag,
          sps.vui.signal.matrix_coeffs == 0};
}

}  // namespace bitexact::hevc
