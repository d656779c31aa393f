#include "conformance/generate/h264/generator.h"

#include <algorithm>

#include "conformance/generate/h264/marking_plans.h"
#include "conformance/generate/h264/picture.h"
#include "conformance/generate/h264/sequence.h"
#include "conformance/generate/tags.h"

namespace bitexact::h264 {
namespace {

class Generator {
 public:
  explicit Generator(Workshop& w) : w_(w), composer_(w) {}

  GeneratedStream run();

 private:
  void sequence(int frames);
  void picture(size_t index, bool second_field);
  void send_parameter_sets(bool idr);
  void send_new_pps();
  bool drops_prior_pictures(size_t index);
  Outlook outlook(size_t index, bool second_field) const;

  Workshop& w_;
  Composer composer_;
  SequencePlan plan_;
  std::vector<std::shared_ptr<const Pps>> pps_;
  int bits_ = 0;  // for the levels of a macroblock
  bool first_in_stream_ = true;
};

// With a new id, or with new content for an old one.
void Generator::send_new_pps() {
  const int id = !pps_.empty() && w_.random.chance(40) ? w_.random.pick(pps_)->pic_parameter_set_id
                                                       : w_.any("pic_parameter_set_id", {0, 255});
  std::erase_if(pps_, [&](const auto& pps) { return pps->pic_parameter_set_id == id; });
  pps_.push_back(draw_pps(w_, plan_, id));
  composer_.send(*pps_.back());
}

void Generator::send_parameter_sets(bool idr) {
  if (!pps_.empty() && w_.has("repeated-parameter-sets", 30) && w_.random.chance(idr ? 70 : 25)) {
    w_.note("repeated-parameter-sets");
    if (w_.random.chance(60)) composer_.repeat_sps();
    if (w_.random.chance(60)) composer_.send(*w_.random.pick(pps_));
  }
  // JM crashes on a new PPS after one with an explicit slice group map, and no other decoder has those.
  const auto has_explicit_map = [](const auto& pps) { return pps->slice_group_map_type == 6; };
  while (pps_.empty() || (std::ranges::none_of(pps_, has_explicit_map) && w_.random.chance(30)))
    send_new_pps();
}

Outlook Generator::outlook(size_t index, bool second_field) const {
  const std::vector<FramePlan>& frames = plan_.frames;
  Outlook outlook{frames[index].restarts && !second_field};
  while (++index < frames.size() && !frames[index].idr) {
    outlook.steps += frames[index].gap;
    if (frames[index].reference) break;
  }
  return outlook;
}

// C.4.4. The flag has no effect on the first picture. Later it comes only after frames that all still wait in
// the buffer: decoders differ in how soon they put out others.
bool Generator::drops_prior_pictures(size_t index) {
  const Sps& sps = *plan_.sps;
  int waiting = 1;
  while (index > 0 && !plan_.frames[index - waiting].idr && !plan_.frames[index - waiting].restarts)
    ++waiting;
  const bool all_wait = index > 0 && waiting <= std::max(sps.max_num_ref_frames, 1) &&
                        !sps.gaps_in_frame_num_value_allowed_flag;
  const bool drawn =
      first_in_stream_
          ? w_.random.chance(30)
          : all_wait && w_.has("no-output", w_.profile.has(tool::kInter) ? 40 : 8) && w_.random.chance(70);
  const bool drops = w_.steer("no_output_of_prior_pics_flag", drawn);
  if (drops && !first_in_stream_) {
    w_.note("no-output-of-prior-pics");
    w_.add_tag(tag::kOpenOutput);
  }
  return drops;
}

void Generator::picture(size_t index, bool second_field) {
  const FramePlan& frame = plan_.frames[index];
  send_parameter_sets(frame.idr && !second_field);
  const std::shared_ptr<const Pps> pps = w_.random.chance(50) ? pps_.back() : w_.random.pick(pps_);
  const bool drops = frame.idr && !second_field && drops_prior_pictures(index);
  Slice common = composer_.begin_picture({plan_.sps, pps}, frame, second_field);
  plan_marking(w_, composer_.decoder(), common, outlook(index, second_field));
  common.header.marking.no_output_of_prior_pics_flag = drops;
  const int bits = bits_ * w_.random.pick({1, 2, 2, 5}) / (2 * plan_.sps->colour_planes());
  generate_picture(w_, composer_, common, bits, std::exchange(first_in_stream_, false));
}

void Generator::sequence(int frames) {
  const std::shared_ptr<const Sps> previous = plan_.sps;
  plan_ = plan_sequence(w_, frames, previous.get());
  w_.note("new-sequence", previous != nullptr);
  w_.note("size-change", previous && previous->cropping_rectangle() != plan_.sps->cropping_rectangle());
  w_.note("format-change", previous && previous->chroma_format_idc != plan_.sps->chroma_format_idc);
  composer_.begin_sequence(*plan_.sps);
  pps_.clear();
  for (size_t i = 0; i < plan_.frames.size(); ++i) {
    w_.note("several-idrs", i > 0 && plan_.frames[i].idr && w_.profile.has(tool::kInter));
    picture(i, false);
    if (plan_.frames[i].coding == FramePlan::field_pair) picture(i, true);
  }
}

GeneratedStream Generator::run() {
  const bool inter = w_.profile.has(tool::kInter);
  const bool deep = inter && w_.has("many-references", 8);
  const Range counts = w_.request.pictures.value_or(deep    ? Range{19, 24}
                                                    : inter ? Range{8, 14}
                                                            : Range{3, 5});
  const int frames = static_cast<int>(w_.random.between(counts.min, counts.max));
  bits_ = deep ? 25 : w_.random.pick({50, 80, 120});
  const int later = w_.has("new-sequence", 0) ? frames / 2 : 0;
  sequence(frames - later);
  if (later > 0) sequence(later);
  return composer_.finish();
}

// JM cannot confirm some tools. A stream has at most one of them, and then leaves out what FFmpeg gets wrong
// or lacks. docs/h264.md has both lists.
void keep_confirmable(Workshop& w) {
  std::vector<const char*> beyond_jm{"new-sequence", "new-sequence", "zero-padding", "countless-slices"};
  if (w.profile.has(tool::kSliceGroups)) beyond_jm.insert(beyond_jm.end(), 3, "redundant-slices");
  if (w.profile.chroma_format_idc == 3 && w.profile.has(tool::kInter) && !w.has("lesser-chroma", 25)) {
    const bool interlace = w.random.chance(35);
    w.tools.try_emplace("interlace", interlace);
    if (interlace) beyond_jm.assign(34, "interlace");
  }
  if (!w.random.chance(3 * static_cast<int>(beyond_jm.size()))) return;
  w.tools.try_emplace(w.random.pick(beyond_jm), true);
  for (const char* tool :
       {"slice-groups", "arbitrary-slice-order", "interlace", "lossless", "mixed-slice-types",
        "extreme-weights", "implicit-weights", "unequal-depths", "odd-depth", "mmco-5", "no-output",
        "frame-num-gaps", "temporal-direct", "b-after-own-field", "field-slice-edges-unfiltered",
        "unpaired-field", "wide-order-offsets", "marking", "sar-of-zero"})
    w.tools.try_emplace(tool, false);
  if (w.profile.bit_depth > 8) w.tools.try_emplace("pcm", false);
  if (w.has("interlace", 0))
    for (const char* tool : {"constrained-intra", "second-field-shown-first", "fields-of-equal-order",
                             "many-references", "repeated-references"})
      w.tools.try_emplace(tool, false);
}

}  // namespace

// Not the Extended profile, most of whose own tools we lack.
std::vector<std::string> generator_profiles() {
  std::vector<std::string> names;
  for (const Profile& profile : profiles())
    if (profile.profile_idc != 88) names.emplace_back(profile.name);
  return names;
}

GeneratedStream random_stream(Workshop& w) { return std::make_unique<Generator>(w)->run(); }

GeneratedStream generate(const GenerateRequest& request) {
  // The wide profiles hold the others, and so get most seeds.
  constexpr std::array kUsual{"high", "main", "baseline", "high-444", "high-422", "constrained-baseline",
                              "high", "main", "high-10",  "high-444", "baseline", "cavlc-444-intra"};
  GenerateRequest settled = request;
  if (request.profile.empty()) settled.profile = kUsual[request.seed % kUsual.size()];
  Workshop w(settled);
  keep_confirmable(w);
  return random_stream(w);
}

}  // namespace bitexact::h264
