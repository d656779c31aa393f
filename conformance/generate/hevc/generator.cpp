#include "conformance/generate/hevc/generator.h"

#include <algorithm>

#include "conformance/generate/hevc/block_style.h"
#include "conformance/generate/hevc/blocks.h"
#include "conformance/generate/hevc/extras.h"
#include "conformance/generate/hevc/parameter_flow.h"
#include "conformance/generate/hevc/reference_sets.h"
#include "conformance/generate/hevc/slices.h"
#include "conformance/generate/hevc/timing.h"
#include "conformance/generate/hevc/usability.h"
#include "conformance/generate/redraw.h"
#include "conformance/generate/saturation.h"
#include "conformance/generate/tags.h"

namespace bitexact::hevc {
namespace {

// So many samples make a stream of the usual size; a larger one has fewer busy blocks.
constexpr int64_t kUsualSamples = 8 * 160 * 160;

int draw_picture_count(Recipe& recipe) {
  Random& random = recipe.random;
  const Profile::Pictures kind = recipe.profile.pictures;
  const Range usual = kind == Profile::kIntraOnly        ? Range{2, 4}
                      : recipe.has("full-dpb")           ? Range{17, 22}
                      : recipe.has("tiles_enabled_flag") ? Range{3, 6}
                                                         : Range{5, 13};
  const Range bounds = recipe.request.pictures.value_or(usual);
  return kind == Profile::kOnePicture ? 1 : static_cast<int>(random.between(bounds.min, bounds.max));
}

std::vector<Sequence> draw_sequences(Recipe& recipe) {
  std::vector<Sequence> sequences;
  for (SequencePlan& plan : plan_stream(recipe, draw_picture_count(recipe))) {
    const Shape shape = sequences.empty() ? draw_shape(recipe) : draw_next_shape(recipe, sequences[0].shape);
    Sps sps = draw_sps(recipe, shape, plan);
    if (!sequences.empty() && recipe.random.chance(50)) {
      sps.sps_seq_parameter_set_id = sequences.back().sps->sps_seq_parameter_set_id;
      sps.sps_video_parameter_set_id = sequences.back().sps->sps_video_parameter_set_id;
    }
    Vps vps = draw_vps(recipe, plan, sps);
    sequences.push_back(
        {std::move(plan), shape, std::make_shared<const Sps>(std::move(sps)), std::move(vps)});
  }
  return sequences;
}

int busy_percent(const std::vector<Sequence>& sequences) {
  int64_t samples = 0;
  for (const auto& [plan, shape, sps, vps] : sequences)
    samples += std::ssize(plan.pictures) * shape.format.width * shape.format.height;
  return static_cast<int>(std::clamp<int64_t>(60 * kUsualSamples / samples, 25, 70));
}

// Whether over a fifth of the samples of a plane lie at the ends of their range.
bool is_saturated(const Picture& picture, const CtbPlace& place) {
  const PictureFormat& format = picture.format();
  const Rect area{place.x, place.y, std::min(place.size, format.width - place.x),
                  std::min(place.size, format.height - place.y)};
  return with_sample_type(format, [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
      const Plane<const Sample> plane = picture.plane<Sample>(cIdx).window(format.in_plane(cIdx, area));
      if (10 * clipped_samples(plane, format.bit_depth(cIdx), 2) > plane.width * plane.height) return true;
    }
    return false;
  });
}

// A.4.1 and A.4.2, by the least factors of any profile. Without HRD parameters the first picture may be late.
void check_size(const AccessUnit& unit, const Sps& sps, bool first) {
  const Level* level = level_of(sps.ptl.general_level_idc);
  if (level == nullptr) return;
  int64_t bytes = 0;
  for (const NalUnit& nal : unit.nal_units)
    bytes += std::ssize(nal.bytes) + static_cast<int64_t>(nal.framing.zeros_before) + 1;
  if (8 * bytes > kAccessUnitFactor * level->MaxCPB) throw Unmet("a picture is too large for the level");
  const int64_t samples = std::max(int64_t{sps.pic_width_in_luma_samples} * sps.pic_height_in_luma_samples,
                                   level->MaxLumaSr / 300);
  const int compression = level->idc < 120 ? 2 : level->idc < 150 ? 4 : 8;
  if (first && sps.vui.vui_hrd_parameters_present_flag && bytes > samples / compression)
    throw Unmet("the first picture is too large for the level");
}

class Generator {
 public:
  explicit Generator(const GenerateRequest& request) : recipe_(request) {}

  GeneratedStream run() {
    for (const Sequence& sequence : sequences_) {
      first_collocated_ = 0;
      for (int index = 0; index < std::ssize(sequence.plan.pictures); ++index) picture(sequence, index);
    }
    note_traits();
    return builder_.finish(recipe_.profile, sequences_[0].shape.format);
  }

 private:
  void note_traits() {
    for (const char* trait : {"extension-data", "reserved-values", "zero-bytes", "extreme-levels",
                              "dense-blocks", "sparse-blocks"})
      builder_.features.note(trait, recipe_.has(trait));
    builder_.features.note("several-sequences", sequences_.size() > 1);
    for (const char* feature :
         {"extension-data", "reserved-values", "reserved-nal-units", "higher-layers", "header-extension"})
      if (builder_.features.noted(feature)) builder_.features.add_tag(tag::kIgnoredData);
  }

  // C.5.2.2. The flag comes freely where nothing is reordered, and so nothing can be lost.
  bool draw_no_output_of_prior_pics_flag(const Sequence& sequence, int index) {
    const NalUnitHeader& nal = sequence.plan.pictures[index].nal;
    if (!nal.is_irap()) return false;
    const bool waiting = index == 0 && builder_.waiting() > discarded_;
    const bool follows = index == 0 && &sequence != sequences_.data();
    const bool harmless = !follows || std::all_of(sequences_.data(), &sequence, [](const Sequence& earlier) {
      return earlier.sps->highest_sub_layer().max_num_reorder_pics == 0;
    });
    const int percent = harmless ? 25 : recipe_.has("discarded-pictures") ? 85 : 0;
    const bool flag = recipe_.flag("no_output_of_prior_pics_flag", percent);
    if (!follows) return flag;
    const bool changes = (&sequence)[-1].shape.format != sequence.shape.format;
    const bool discards = waiting && (flag || nal.nal_unit_type == CRA_NUT);
    builder_.features.note("format-changes", changes);
    builder_.features.note("no-output-of-prior-pics", discards);
    if (discards) discarded_ = builder_.waiting();
    if (discards || (waiting && changes) || (flag && !harmless)) builder_.features.add_tag(tag::kOpenOutput);
    return flag;
  }

  SliceHeaderDrawer slice_headers(const Sequence& sequence, int index, const ActiveParameterSets& active) {
    const PlannedPicture& picture = sequence.plan.pictures[index];
    SliceSegment segment{{picture.nal, {}}, {}, active};
    segment.header.no_output_of_prior_pics_flag = draw_no_output_of_prior_pics_flag(sequence, index);
    segment.header.slice_pic_parameter_set_id = segment.pps().pps_pic_parameter_set_id;
    CurrentReferences references;
    PictureHeader& header = segment.header.slice.picture =
        spell_references(recipe_, sequence.plan, index, segment.sps(), references);
    header.pic_output_flag = picture.pic_output_flag;
    for (const PlannedReference& reference : picture.references)
      builder_.features.note("rasl-without-references",
                             reference.used_by_curr_pic && reference.decoding_order < 0);
    const bool has_collocated =
        header.NumPicTotalCurr() == 0 ||
        std::any_of(picture.references.begin(), picture.references.end(),
                    [&](auto& r) { return r.used_by_curr_pic && r.decoding_order >= first_collocated_; });
    header.slice_temporal_mvp_enabled_flag = segment.sps().sps_temporal_mvp_enabled_flag &&
                                             !picture.nal.is_idr() && has_collocated &&
                                             recipe_.flag("slice_temporal_mvp_enabled_flag", 90);
    if (!header.slice_temporal_mvp_enabled_flag && picture.nal.TemporalId() == 0) first_collocated_ = index;
    return {recipe_, picture, std::move(segment), std::move(references), first_collocated_};
  }

  void picture(const Sequence& sequence, int index) {
    const ActiveParameterSets active = flow_.before_picture(sequence, index);
    SliceHeaderDrawer headers = slice_headers(sequence, index, active);
    // With HRD parameters, the first picture is in time only as one slice (A.4.2).
    const bool sliced =
        recipe_.has("slices") && !(index == 0 && active.sps->vui.vui_hrd_parameters_present_flag);
    for (const PlannedSegment& planned : plan_segments(recipe_, *active.sps, *active.pps, sliced)) {
      const SliceSegment segment = headers.draw(planned);
      if (!planned.dependent) style_.begin_slice(segment);
      builder_.slice_segment(segment, planned.ctbs, [&](SyntaxState& state, CodingTreeUnit& ctu) {
        coding_tree_unit(segment, state, ctu);
      });
    }
    end_access_unit(sequence, index);
  }

  void coding_tree_unit(const SliceSegment& segment, SyntaxState& state, CodingTreeUnit& ctu) {
    // Saturation may come from the neighbours, so in the end it is accepted.
    constexpr int kTriesAgainstSaturation = 3;
    int tries = 0;
    if (ctu.place.starts_subset || ctu.place.CtbAddrInRs == ctu.place.SliceAddrRs) previous_QpY_.reset();
    const SyntaxState before = state;
    previous_QpY_ = redraw([&]() -> std::optional<int> {
      for (;;) {
        state = before;
        style_.begin_ctu(tries++, previous_QpY_);
        draw_coding_tree_unit(style_.chooser(), recipe_.diagnostics, segment, state, ctu);
        const Picture* picture = builder_.decode(ctu);
        if (picture == nullptr) return {};
        if (tries > kTriesAgainstSaturation || !is_saturated(*picture, ctu.place))
          return builder_.last_QpY(ctu);
      }
    });
  }

  // Without an end of sequence, a CRA picture would go on with the sequence before it.
  void add_endings(const Sequence& sequence, AccessUnit& unit) {
    const bool last = &sequence == &sequences_.back();
    const bool needed = !last && (&sequence)[1].plan.pictures[0].nal.nal_unit_type == CRA_NUT;
    const auto add = [&](int type, bool wanted, const char* feature) {
      builder_.features.note(feature, wanted);
      if (wanted) unit.nal_units.push_back(nal_unit_of({type}, {}));
    };
    const bool may = recipe_.has("end-of-sequence") && recipe_.pins.allows("nal_unit_type", EOS_NUT);
    add(EOS_NUT, needed || (may && recipe_.random.chance(last ? 20 : 65)), "end-of-sequence");
    add(EOB_NUT, last && recipe_.has("end-of-bitstream"), "end-of-bitstream");
  }

  void end_access_unit(const Sequence& sequence, int index) {
    AccessUnit unit = builder_.end_picture();
    const bool ends_sequence = index + 1 == std::ssize(sequence.plan.pictures);
    add_extras(recipe_, builder_, sequence.vps.vps_max_layer_id, unit);
    if (ends_sequence) add_endings(sequence, unit);
    const int nal_units = static_cast<int>(unit.nal_units.size()) + 1;
    add_timing(timing_messages(recipe_, *sequence.sps, sequence.plan, index, nal_units), unit);
    choose_start_codes(recipe_, ends_sequence && &sequence == &sequences_.back(), unit);
    check_size(unit, *sequence.sps, index == 0);
    builder_.send(unit);
  }

  Recipe recipe_;
  const std::vector<Sequence> sequences_ = draw_sequences(recipe_);
  Builder builder_{recipe_.diagnostics};
  ParameterFlow flow_{recipe_, builder_, sequences_};
  BlockStyle style_{recipe_, busy_percent(sequences_)};
  std::optional<int> previous_QpY_;
  int first_collocated_ = 0;
  int discarded_ = 0;
};

}  // namespace

std::vector<std::string> generator_profiles() {
  std::vector<std::string> names;
  for (const Profile& profile : profiles()) names.emplace_back(profile.name);
  return names;
}

GeneratedStream generate(const GenerateRequest& request) { return Generator(request).run(); }

}  // namespace bitexact::hevc
