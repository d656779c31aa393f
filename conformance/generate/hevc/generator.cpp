#include "conformance/generate/hevc/generator.h"

#include <algorithm>
#include <sstream>

#include "codec/hevc/decode/decoder.h"
#include "codec/hevc/syntax/stream_writer.h"
#include "conformance/generate/hevc/block_style.h"
#include "conformance/generate/hevc/blocks.h"
#include "conformance/generate/hevc/features.h"
#include "conformance/generate/hevc/parameter_sets.h"
#include "conformance/generate/hevc/reference_sets.h"
#include "conformance/generate/hevc/slices.h"
#include "conformance/generate/redraw.h"

namespace bitexact::hevc {
namespace {

// Most decoders have only the first two profiles, so those come most often.
const Profile& pick_profile(Random& random, std::string_view name) {
  if (name.empty() && random.chance(45)) name = random.chance(65) ? "main" : "main-10";
  for (const Profile& profile : profiles())
    if (profile.name == name) return profile;
  const Profile* profile = nullptr;
  do {
    profile = &profiles()[random.between<int64_t>(0, std::ssize(profiles()) - 1)];
  } while (profile->pictures != Profile::kAny && random.chance(70));
  return *profile;
}

Diagnostics strict_diagnostics() {
  Diagnostics diagnostics;
  diagnostics.strict = true;
  return diagnostics;
}

class Generator {
 public:
  explicit Generator(const GenerateRequest& request)
      : random_(request.seed),
        shape_(draw_shape(random_, pick_profile(random_, request.profile), request.tiny)),
        tiny_(request.tiny) {}

  GeneratedStream run() {
    const Profile::Pictures kind = shape_.profile.pictures;
    int left = kind == Profile::kOnePicture  ? 1
               : kind == Profile::kIntraOnly ? random_.between(2, 3)
                                             : random_.between(5, shape_.tiles ? 6 : 12);
    if (tiny_) left = (left + 1) / 2;
    while (left > 0) {
      const int count = left > 1 && random_.chance(25) ? random_.between(1, left - 1) : left;
      sequence(plan_sequence(random_, count, kind != Profile::kAny));
      left -= count;
    }
    decoder_.end_of_stream();
    const PictureFormat& format = shape_.format;
    return {std::move(output_).str(),
            fmt::format("A random mix of the tools of profile {}, in {} at {} bits.", shape_.profile.name,
                        format.chroma_name(), format.bit_depth_luma),
            {features_.names().begin(), features_.names().end()}};
  }

 private:
  // The first NAL unit of an access unit and a parameter set need the long start code (B.2.2).
  Envelope envelope(const NalUnitHeader& header) {
    const bool parameter_set = header.nal_unit_type >= VPS_NUT && header.nal_unit_type <= PPS_NUT;
    const bool long_code = std::exchange(starts_access_unit_, false) || parameter_set || random_.chance(20);
    return {header, {long_code ? 3U : 2U}};
  }

  void send_bare(const NalUnitHeader& header, const Bytes& rbsp) {
    NalUnit nal{
        {static_cast<uint8_t>(header.nal_unit_type << 1), static_cast<uint8_t>(header.nuh_temporal_id_plus1)},
        envelope(header).framing};
    append_escaped(nal.bytes, rbsp);
    writer_.other(header, nal);
    decoder_.other(header, nal);
  }

  void sequence(const SequencePlan& plan) {
    // Without an end of sequence, a CRA picture would go on with the one before.
    const bool follows = sps_ != nullptr;
    const bool is_cra = plan.pictures[0].nal.nal_unit_type == CRA_NUT;
    if (follows && (is_cra || random_.chance(30))) send_bare({EOS_NUT}, {});
    no_output_of_prior_pics_flag_ = follows && random_.chance(15);
    features_.note(follows, "several-sequences");
    features_.note(follows && (is_cra || no_output_of_prior_pics_flag_) &&
                       sps_->highest_sub_layer().max_num_reorder_pics > 0,
                   "no-output-of-prior-pics");

    sps_ = std::make_shared<const Sps>(redraw([&] { return draw_sps(random_, diagnostics_, shape_, plan); }));
    pps_.clear();
    wavefronts_ = (!shape_.tiles || shape_.profile.high_throughput()) && random_.chance(25);
    delimiters_ = random_.chance(25);
    first_collocated_ = 0;
    for (int index = 0; index < std::ssize(plan.pictures); ++index) picture(plan, index);
  }

  void send_parameter_sets(const SequencePlan& plan, int index) {
    if (index == 0) {
      writer_.vps(envelope({VPS_NUT}), vps_for(*sps_));
      writer_.sps(envelope({SPS_NUT}), *sps_);
    }
    // No picture may need a PPS from an access unit that a decoder is free to drop.
    if (index > 0 && !(plan.pictures[index].nal.anchors_poc() && random_.chance(40))) return;
    const bool output_flags =
        std::any_of(plan.pictures.begin(), plan.pictures.end(), [](auto& p) { return !p.pic_output_flag; });
    const Pps pps =
        redraw([&] { return draw_pps(random_, diagnostics_, shape_, *sps_, wavefronts_, output_flags); });
    std::erase_if(pps_,
                  [&](auto& old) { return old->pps_pic_parameter_set_id == pps.pps_pic_parameter_set_id; });
    pps_.push_back(std::make_shared<const Pps>(pps));
    writer_.pps(envelope({PPS_NUT}), pps);
  }

  SliceSegment picture_header(const SequencePlan& plan, int index) {
    const PlannedPicture& picture = plan.pictures[index];
    SliceSegment segment{
        {picture.nal, {}}, {}, {sps_, random_.chance(60) ? pps_.back() : random_.pick(pps_)}};
    segment.header.no_output_of_prior_pics_flag = index == 0 && no_output_of_prior_pics_flag_;
    segment.header.slice_pic_parameter_set_id = segment.pps().pps_pic_parameter_set_id;
    PictureHeader& header = segment.header.slice.picture = spell_references(random_, plan, index, *sps_);
    header.pic_output_flag = picture.pic_output_flag;
    const bool has_collocated =
        header.NumPicTotalCurr() == 0 ||
        std::any_of(picture.references.begin(), picture.references.end(),
                    [&](auto& r) { return r.used_by_curr_pic && r.decoding_order >= first_collocated_; });
    header.slice_temporal_mvp_enabled_flag =
        sps_->sps_temporal_mvp_enabled_flag && !picture.nal.is_idr() && has_collocated && random_.chance(90);
    if (!header.slice_temporal_mvp_enabled_flag && picture.nal.TemporalId() == 0) first_collocated_ = index;
    return segment;
  }

  void picture(const SequencePlan& plan, int index) {
    const PlannedPicture& picture = plan.pictures[index];
    const int temporal_id_plus1 = picture.nal.nuh_temporal_id_plus1;
    starts_access_unit_ = true;
    if (delimiters_) send_bare({AUD_NUT, 0, temporal_id_plus1}, {0b010'10000});  // any slice type may follow
    send_parameter_sets(plan, index);
    const SliceSegment shared = picture_header(plan, index);
    SliceHeaderDrawer headers(random_, diagnostics_, picture, shared, first_collocated_);
    for (const PlannedSegment& planned : plan_segments(random_, shared.sps(), shared.pps(), shape_.sliced)) {
      SliceSegment segment = redraw([&] { return headers.draw(planned); });
      segment.nal = envelope(picture.nal);
      slice_segment(segment, planned.ctbs);
    }
    if (const Picture* decoded = decoder_.current_picture())
      writer_.sei(envelope({SUFFIX_SEI_NUT, 0, temporal_id_plus1}),
                  {picture_hash_message(*decoded, HashType::md5)});
  }

  void slice_segment(const SliceSegment& segment, int ctbs) {
    const std::initializer_list<Listener*> listeners = {&decoder_, &writer_, &features_};
    walk_.begin_segment(segment);
    for (Listener* listener : listeners) listener->begin_slice_segment(segment);
    Choices style(random_);
    choose_block_style(random_, segment, style);
    for (; ctbs > 0; --ctbs) {
      ctu_.place = walk_.begin_ctb();
      ctu_.end_of_slice_segment_flag = ctbs == 1;
      int tries = 0;
      walk_.state = redraw([&] {
        if (++tries % 8 == 0)
          choose_block_style(random_, segment, style);  // this one may be too rich for any CTU
        SyntaxState state = walk_.state;
        draw_coding_tree_unit(style, diagnostics_, segment, state, ctu_);
        decoder_.coding_tree_unit(ctu_);
        return state;
      });
      writer_.coding_tree_unit(ctu_);
      features_.coding_tree_unit(ctu_);
      walk_.end_ctb();
    }
    for (Listener* listener : listeners) listener->end_slice_segment({});
  }

  Random random_;
  const StreamShape shape_;
  const bool tiny_;
  Diagnostics diagnostics_ = strict_diagnostics();
  std::ostringstream output_;
  StreamWriter writer_{diagnostics_,
                       [this](const NalUnit& nal) { write_byte_stream_nal_unit(output_, nal); }};
  Decoder decoder_{diagnostics_, [](const OutputPicture&) {}};
  Features features_;
  PictureWalk walk_{diagnostics_};
  CodingTreeUnit ctu_;
  bool starts_access_unit_ = true;
  // Of the current sequence:
  std::shared_ptr<const Sps> sps_;
  std::vector<std::shared_ptr<const Pps>> pps_;
  bool wavefronts_ = false;
  bool delimiters_ = false;
  bool no_output_of_prior_pics_flag_ = false;
  int first_collocated_ = 0;
};

}  // namespace

std::vector<std::string> generator_profiles() {
  std::vector<std::string> names;
  for (const Profile& profile : profiles()) names.emplace_back(profile.name);
  return names;
}

GeneratedStream generate(const GenerateRequest& request) { return Generator(request).run(); }

}  // namespace bitexact::hevc
