#include "conformance/generate/h264/generator.h"

#include <algorithm>
#include <sstream>

#include "conformance/generate/h264/picture.h"
#include "conformance/generate/h264/reference_plans.h"
#include "conformance/generate/h264/sequence.h"

namespace bitexact::h264 {
namespace {

class Generator {
 public:
  Generator(uint64_t seed, const Profile& profile)
      : w_(seed, profile),
        builder_(
            w_.diagnostics, [this](const NalUnit& nal) { write_byte_stream_nal_unit(bytes_, nal); },
            [](const OutputPicture&) {}),
        macroblocks_(w_, builder_) {}

  GeneratedStream run(bool tiny);

 private:
  void sequence(int frames);
  void frame(const FramePlan& frame, bool idr);
  void picture(const FramePlan& frame, Structure structure, bool first, bool idr);
  void begin_access_unit(bool idr);
  void set_order_count(Slice& slice, int poc);
  NalHeader parameter_set_header(NalUnitType type) { return {w_.random.between(1, 3), type}; }

  Workshop w_;
  std::ostringstream bytes_;
  StreamBuilder builder_;
  MacroblockGenerator macroblocks_;
  int cabac_rate_ = 0;
  bool delimiters_ = false;

  SequencePlan plan_;
  bool sps_is_new_ = false;
  std::vector<std::shared_ptr<const Pps>> pps_;
  int frame_num_ = 0;
  int poc_origin_ = 0;  // the planned count that stands for 0
  int idr_pic_id_ = 0;
  bool restarted_ = false;  // by the picture before
};

void Generator::begin_access_unit(bool idr) {
  constexpr uint8_t kAnySliceType = 0xf0;  // primary_pic_type 7 and the trailing bits
  if (delimiters_) builder_.writer.other_nal_unit({{kAccessUnitDelimiter, kAnySliceType}, {}});
  const Sps& sps = *plan_.sps;
  if (std::exchange(sps_is_new_, false) || (idr && w_.random.chance(30))) {
    builder_.writer.sequence_parameter_set(parameter_set_header(kSps), sps);
    pps_.clear();
  }
  // A new PPS, or new content for an old one. JM crashes on one that follows an explicit slice group map.
  const bool explicit_map = w_.features.contains("slice-groups-explicit");
  if (!pps_.empty() && (explicit_map || !w_.random.chance(35))) return;
  const int id = !pps_.empty() && w_.random.chance(40) ? w_.random.pick(pps_)->pic_parameter_set_id
                                                       : w_.random.between(0, 255);
  std::erase_if(pps_, [&](const auto& pps) { return pps->pic_parameter_set_id == id; });
  pps_.push_back(draw_pps(w_, sps, id, w_.may_use(tool::kCabac, cabac_rate_)));
  builder_.writer.picture_parameter_set(parameter_set_header(kPps), *pps_.back(), sps);
}

// 8.2.1, backwards: makes `poc` the picture's count.
void Generator::set_order_count(Slice& slice, int poc) {
  const Sps& sps = *slice.sps;
  SliceHeader& h = slice.header;
  const int implied = sps.offset_for_top_to_bottom_field;
  int top_to_bottom = h.field_pic_flag ? 0 : implied;
  if (!h.field_pic_flag && slice.pps->bottom_field_pic_order_in_frame_present_flag) {
    top_to_bottom = w_.random.between(-1, 1);
    (sps.pic_order_cnt_type == 0 ? h.delta_pic_order_cnt_bottom : h.delta_pic_order_cnt[1]) =
        top_to_bottom - implied;
  }
  const int top = poc + std::max(-top_to_bottom, 0);
  if (sps.pic_order_cnt_type == 0)
    h.pic_order_cnt_lsb = top & (sps.MaxPicOrderCntLsb() - 1);
  else
    h.delta_pic_order_cnt[0] = top - PictureOrder(builder_.decoder.picture_order()).next(slice)[0];
}

void Generator::picture(const FramePlan& frame, Structure structure, bool first, bool idr) {
  begin_access_unit(idr);
  Slice common;
  common.sps = plan_.sps;
  common.pps = w_.random.chance(50) ? pps_.back() : w_.random.pick(pps_);
  common.nal = {frame.reference ? w_.random.between(1, 3) : 0, idr ? kIdrSlice : kNonIdrSlice};
  SliceHeader& h = common.header;
  h.pic_parameter_set_id = common.pps->pic_parameter_set_id;
  h.frame_num = frame_num_;
  h.field_pic_flag = structure != kFrame;
  h.bottom_field_flag = structure == kBottomField;
  if (idr) h.idr_pic_id = idr_pic_id_ = (idr_pic_id_ + w_.random.between(1, 65535)) % 65536;
  if (plan_.free_order()) set_order_count(common, frame.poc - poc_origin_ + (first ? 0 : 1));
  builder_.decoder.begin_picture(common);
  // 7.4.1.2.4: the next picture will have frame_num 1, and may have nothing else to differ in.
  const bool restarts = restarted_ = first && frame.restarts && frame_num_ != 1;
  plan_marking(w_, builder_.decoder, common, restarts);
  generate_picture(w_, builder_, macroblocks_, common,
                   w_.random.pick({30, 60, 60, 150}) / common.sps->colour_planes());
  if (restarts) {
    frame_num_ = 0;
    poc_origin_ = frame.poc;
  }
}

void Generator::frame(const FramePlan& frame, bool idr) {
  const Sps& sps = *plan_.sps;
  if (idr) {
    frame_num_ = 0;
    poc_origin_ = frame.poc;
  } else if (sps.gaps_in_frame_num_value_allowed_flag && !restarted_ && w_.random.chance(30)) {
    const int gap = std::min(w_.random.between(1, w_.random.chance(70) ? 2 : 30),
                             largest_gap(builder_.decoder.references(), sps, frame_num_));
    frame_num_ = (frame_num_ + gap) % sps.MaxFrameNum();
    w_.note("frame-num-gaps", gap > 0);
  }
  const Structure first = frame.coding == FramePlan::frame ? kFrame
                          : frame.bottom_first             ? kBottomField
                                                           : kTopField;
  picture(frame, first, true, idr);
  if (frame.coding == FramePlan::field_pair) picture(frame, opposite(first), false, false);
  w_.note("unpaired-field", frame.coding == FramePlan::unpaired_field);
  if (frame.reference) frame_num_ = (frame_num_ + 1) % sps.MaxFrameNum();
}

void Generator::sequence(int frames) {
  plan_ = plan_sequence(w_, frames, plan_.sps.get());
  sps_is_new_ = true;
  for (size_t i = 0; i < plan_.frames.size(); ++i)
    frame(plan_.frames[i], i == 0 || !w_.profile.has(tool::kInter));
  if (w_.random.chance(25)) builder_.writer.other_nal_unit({{kEndOfSequence}, {}});
}

GeneratedStream Generator::run(bool tiny) {
  w_.tiny = tiny;
  cabac_rate_ = w_.random.pick({0, 50, 100, 100});
  delimiters_ = w_.random.chance(30);
  // JM can decode neither of these, so such a stream leaves out what FFmpeg gets wrong.
  if (w_.has("new-sequence", 8) || (w_.profile.has(tool::kSliceGroups) && w_.has("redundant-slices", 20)))
    for (const char* tool :
         {"slice-groups", "arbitrary-slice-order", "interlace", "lossless", "mixed-slice-types",
          "explicit-weights", "implicit-weights", "separate-colour-planes", "unequal-depths", "mmco-5"})
      w_.tools[tool] = false;
  int frames = w_.profile.has(tool::kInter) ? w_.random.between(8, 14) : w_.random.between(3, 5);
  if (w_.tiny) frames = (frames + 1) / 2;
  const int later = w_.has("new-sequence", 8) ? frames / 2 : 0;
  sequence(frames - later);
  if (later > 0) sequence(later);
  w_.note("new-sequence", later > 0);
  builder_.decoder.end_stream();
  return {std::move(bytes_).str(),
          fmt::format("A random mix of the tools of profile {}, in {} at {} bits.", w_.profile.name,
                      plan_.sps->format().chroma_name(), plan_.sps->BitDepth(0)),
          {w_.features.begin(), w_.features.end()}};
}

}  // namespace

// Not the Extended profile, most of whose own tools we lack.
std::vector<std::string> generator_profiles() {
  std::vector<std::string> names;
  for (const Profile& profile : profiles())
    if (profile.profile_idc != 88) names.emplace_back(profile.name);
  return names;
}

GeneratedStream generate(const GenerateRequest& request) {
  // The wide profiles hold the others, and so get most seeds.
  constexpr std::array kUsual{"high", "main", "baseline", "high-444", "high-422", "constrained-baseline",
                              "high", "main", "high-10",  "high-444", "baseline", "cavlc-444-intra"};
  const std::string name = request.profile.empty() ? kUsual[request.seed % kUsual.size()] : request.profile;
  const auto found = std::ranges::find_if(profiles(), [&](const Profile& p) { return p.name == name; });
  return std::make_unique<Generator>(request.seed, *found)->run(request.tiny);
}

}  // namespace bitexact::h264
