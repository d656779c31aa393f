#include "conformance/generate/hevc/recipe.h"

#include "conformance/generate/hevc/gates.h"

namespace bitexact::hevc {
namespace {

// Who is known to go wrong on a trait; docs/hevc.md has the evidence. No stream joins what trips FFmpeg with
// what trips HM, so that one of the two can confirm it.
enum Trips { kNobody = 0, kFfmpeg = 1, kLibde265 = 2, kHm = 4 };

struct Trait {
  const char* name;
  int percent;  // of the streams that may have it
  int trips = kNobody;
};

constexpr Trait kTools[] = {
    {"amp_enabled_flag", 80},
    {"constrained_intra_pred_flag", 25},
    {"cu_qp_delta_enabled_flag", 55},
    {"dependent_slice_segments_enabled_flag", 50},
    {"entropy_coding_sync_enabled_flag", 25},
    {"long_term_ref_pics_present_flag", 35},
    {"output_flag_present_flag", 20},
    {"pcm_enabled_flag", 35},
    {"sample_adaptive_offset_enabled_flag", 75, kLibde265},
    {"scaling_list_enabled_flag", 50, kLibde265},
    {"sps_temporal_mvp_enabled_flag", 80},
    {"tiles_enabled_flag", 18},
    {"transquant_bypass_enabled_flag", 25},
    {"vui_parameters_present_flag", 35},
    {"weighted_bipred_flag", 50, kLibde265},
    {"weighted_pred_flag", 50, kLibde265},
    {"extended_precision_processing_flag", 80, kFfmpeg | kLibde265},
    {"chroma_qp_offset_list_enabled_flag", 60, kLibde265},
    {"slices", 65},
    {"sub-layers", 45},
    {"several-sequences", 30},
    {"uneven-filters", 70, kFfmpeg},  // the slices of a picture differ in their deblocking
    {"sao-anywhere", 90, kFfmpeg},    // with 16x16 CTBs, PCM or lossless blocks
    {"any-depth", 80, kFfmpeg},
};

constexpr Trait kOddities[] = {
    {"awkward-starts", 40, kHm},  // RADL pictures or further sequences after a start on a CRA or BLA picture
    {"end-of-sequence", 30, kHm},
    {"huge-values", 20, kLibde265},  // Exp-Golomb codes of up to 63 bits
    {"format-changes", 12},
    {"discarded-pictures", 15, kFfmpeg},
    {"large-blocks", 8},
    {"many-slices", 5},
    {"full-dpb", 8},
    {"late-output", 10},
    {"wide-order-counts", 20},
    {"absent-references", 12, kHm},
    {"extreme-levels", 15},
    {"extreme-vectors", 15},
    {"extreme-weights", 25},
    {"dense-blocks", 6},
    {"sparse-blocks", 4},
    {"vui_hrd_parameters_present_flag", 12, kLibde265},
    {"field_seq_flag", 6, kHm},
    {"spare-parameter-sets", 12, kLibde265},
    {"repeated-parameter-sets", 15},
    {"early-pps", 15, kFfmpeg | kLibde265},
    {"extension-data", 8},
    {"reserved-values", 12, kHm},
    {"reserved-nal-units", 6},
    {"higher-layers", 10, kHm},
    {"slice_segment_header_extension_present_flag", 10},
    {"sei-messages", 10},
    {"filler", 10},
    {"zero-bytes", 10},
    {"zero-words", 10},
    {"more-hashes", 10},
    {"between-slices", 15, kFfmpeg},
    {"delimiters", 20},
    {"end-of-bitstream", 10},
};

// Only directed streams have these.
constexpr Trait kDirectedOnly[] = {
    {"opens-on-cra", 0},
    {"many-spares", 0},
    {"no-cra", 0},
    {"early-pps-later", 0},
    {"many-sequences", 0},
    {"bare-blocks", 0},                 // inter blocks without a residual
    {"entries-on-current-picture", 0},  // of a predicted RPS, which neither HM nor FFmpeg can read
};

bool suits(const Profile& profile, const GenerateRequest& request, const Pins& pins) {
  const auto gives = [&](const char* need, bool given) { return given || pins.allows(need, 0); };
  const bool several = request.pictures && request.pictures->min > 1;
  return pins.allows("general_profile_idc", profile.idc) &&
         pins.allows_any("chroma_format_idc",
                         {!profile.allows_monochrome(), profile.max_chroma_format_idc}) &&
         pins.allows_any("bit_depth_luma_minus8", {0, profile.max_bit_depth - 8}) &&
         pins.allows_any("bit_depth_chroma_minus8", {0, profile.max_bit_depth - 8}) &&
         gives("inter-prediction", profile.pictures == Profile::kAny) &&
         gives("general_one_picture_only_constraint_flag", profile.pictures == Profile::kOnePicture) &&
         gives("general_max_monochrome_constraint_flag", profile.max_chroma_format_idc == 0) &&
         gives("general_intra_constraint_flag", profile.idc >= 4 && profile.pictures != Profile::kAny) &&
         gives("bypass-alignment", profile.high_throughput()) &&
         gives("range-tools", profile.allows_range_tools()) &&
         gives("extended_precision_processing_flag", profile.allows_extended_precision()) &&
         gives("chroma_qp_offset_list_enabled_flag", profile.allows_chroma_qp_offset_lists()) &&
         pins.allows("cabac_bypass_alignment_enabled_flag", profile.high_throughput()) &&
         !(several && profile.pictures == Profile::kOnePicture);
}

// Most decoders have only the first two profiles, so those come most often.
const Profile& pick_profile(Random& random, const GenerateRequest& request, const Pins& pins) {
  std::vector<const Profile*> lots;
  for (const Profile& profile : profiles()) {
    if (profile.name == request.profile) {
      if (!suits(profile, request, pins)) usage_error("profile {} cannot meet the request", profile.name);
      return profile;
    }
    const int weight = profile.pictures != Profile::kAny ? 1
                       : profile.idc == 1                ? 26
                       : profile.idc == 2                ? 14
                                                         : 3;
    if (suits(profile, request, pins)) lots.insert(lots.end(), weight, &profile);
  }
  if (lots.empty()) usage_error("no profile of HEVC meets the request");
  return *random.pick(lots);
}

}  // namespace

Recipe::Recipe(const GenerateRequest& wishes)
    : Steering(wishes, gates(), Conflict::stands), profile(pick_profile(random, wishes, pins)) {
  // One seed makes unlike streams in different profiles.
  for (const Profile* other = profiles().data(); other != &profile; ++other) random.chance(0);
  const bool plain = flag("plain", 0);
  cautious_ = plain || (!profile.high_throughput() && random.chance(55));
  const bool spares_libde265 = plain || random.chance(cautious_ ? 45 : 20);
  const int shunned = (cautious_ ? kFfmpeg : kHm) | (spares_libde265 ? kLibde265 : 0) | (plain ? kHm : 0);
  const auto draw = [&](std::span<const Trait> traits, bool wanted) {
    for (const Trait& trait : traits)
      traits_[trait.name] = flag(trait.name, wanted && (trait.trips & shunned) == 0 ? trait.percent : 0);
  };
  draw(kTools, true);
  draw(kDirectedOnly, false);
  draw(kOddities, !plain && random.chance(60));

  // Of two that exclude each other, the first gives way unless it is pinned.
  const auto part = [&](const char* first, const char* second) {
    if (has(first) && has(second)) traits_[pins.allows(first, 0) ? first : second] = false;
  };
  if (!profile.high_throughput()) part("entropy_coding_sync_enabled_flag", "tiles_enabled_flag");
  for (const char* name : {"tiles_enabled_flag", "several-sequences", "format-changes", "discarded-pictures"})
    part(name, "vui_hrd_parameters_present_flag");
  for (const char* name : {"pcm_enabled_flag", "transquant_bypass_enabled_flag"})
    if (!has("sao-anywhere") && pins.allows(name, 0)) part(name, "sample_adaptive_offset_enabled_flag");
  // Where only FFmpeg can confirm the stream, slices meet neither SAO nor tiles.
  for (const Trait& trait : kOddities) trips_hm_ = trips_hm_ || (trait.trips == kHm && has(trait.name));
  for (const char* name : {"sample_adaptive_offset_enabled_flag", "tiles_enabled_flag"})
    if (trips_hm_ && has("slices") && pins.allows(name, 0)) traits_[name] = false;
  part("late-output", "discarded-pictures");
  traits_["several-sequences"] |= has("format-changes") || has("discarded-pictures");
  traits_["vui_parameters_present_flag"] |= has("vui_hrd_parameters_present_flag") || has("field_seq_flag");
}

void Recipe::enable_traits(Choices& choices, int percent) const {
  for (const auto& [name, on] : traits_) choices.chance(name, on ? percent : 0);
}

}  // namespace bitexact::hevc
