#include "conformance/diagnose/first_fault.h"

#include <map>
#include <set>

#include "conformance/diagnose/sequence_words.h"
#include "conformance/diagnose/wrong_samples.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

struct Found : std::exception {};

std::string filter_words(const WrongSamples& found, const CodedPicture& picture) {
  const int64_t count = found.total();
  const bool has_sao =
      std::ranges::any_of(picture.blocks, [](const Block& block) { return block.sao_range > 0; });
  if (!picture.deblocked && !has_sao) return "no loop filter acts in it";
  const char* all = count > 1 ? "all " : "";
  switch (found.filters_only) {
    case FiltersOnly::no:
      return found.beyond_filters == count
                 ? fmt::format("{}beyond the reach of the loop filters", all)
                 : fmt::format("{} beyond the reach of the loop filters", found.beyond_filters);
    case FiltersOnly::perhaps:
      return fmt::format("{}within reach of the loop filters, but that may be chance", all);
    case FiltersOnly::yes: return "only where the loop filters act";
    default: return "only where the loop filters act, and with their unfiltered values";
  }
}

std::string spread_words(const WrongSamples& found, const CodedPicture& picture) {
  std::vector<std::string> planes;
  for (int cIdx = 0; cIdx < 3; ++cIdx)
    if (found.count[cIdx] > 0) planes.emplace_back(plane_name(cIdx));
  std::string words = fmt::format("{} in the picture ({}); {}", counted(found.total(), "wrong sample"),
                                  joined(planes), filter_words(found, picture));
  const Spot& at = found.origin;
  if (found.filters_only == FiltersOnly::no || found.filters_only == FiltersOnly::unfiltered) return words;
  words += fmt::format("; this one is {} before the filters",
                       picture.unfiltered->sample(at.block->cIdx, at.x, at.y));
  return at.block->filters.empty() ? words : fmt::format("{}, and has {}", words, at.block->filters);
}

class FaultFinder final : public Inspector {
 public:
  FaultFinder(const OutputView& output, const Alignment& alignment, Diagnosis& diagnosis)
      : output_(output), survey_(output.survey()), alignment_(alignment), diagnosis_(diagnosis) {
    for (size_t i = 0; i < alignment.frames.size(); ++i) {
      const OutputFrame& frame = alignment.frames[i];
      if (!frame.expected) continue;
      const int64_t order = survey_.frames[*frame.expected].decoding_order;
      compared_.insert(order);
      if (!frame.is_exact()) suspects_[order] = i;
    }
  }

  bool has_suspects() const { return !suspects_.empty(); }
  bool wants(int64_t frame_order) override { return suspects_.contains(frame_order); }

  void inspect(const CodedPicture& picture) override {
    const size_t number = suspects_.at(picture.frame_order);
    const OutputFrame& frame = alignment_.frames[number];
    const ExpectedFrame& expected = survey_.frames[*frame.expected];
    const std::vector<uint8_t> bytes = output_.copy_of_frame(frame.offset, *frame.expected);
    const PicturePair pair{picture, survey_.shapes[expected.shape], output_.layout_of(*frame.expected),
                           bytes.data()};
    const bool is_second_field = lone_fields_.erase(picture.frame_order) > 0;
    if (const std::optional<WrongSamples> found = find_wrong_samples(pair)) {
      record(pair, *found, number);
      add_caveats(pair, *found, frame);
      throw Found();
    }
    // Where bits were dropped, every frame is a suspect.
    if (picture.field && !is_second_field && pair.layout.planes[0].shift >= 0)
      lone_fields_[picture.frame_order] = picture.field->poc;
  }

  void describe(std::vector<std::string>& words) {
    if (!lone_fields_.empty()) {
      diagnosis_.false_alarms.push_back(FalseAlarm::unpaired_field);
      words.push_back(fmt::format("{} is an unpaired field, and the other half of its frame is not mid-grey",
                                  picture_name(lone_fields_.begin()->first, lone_fields_.begin()->second)));
    }
    if (diagnosis_.wrong) words.insert(words.begin(), headline_);
  }

 private:
  void record(const PicturePair& pair, const WrongSamples& found, size_t number) {
    const CodedPicture& picture = pair.picture;
    const auto& [block, x, y] = found.origin;
    const Rect window = pair.shape.cropped(block->cIdx);
    const WrongSample& wrong = diagnosis_.wrong.emplace(WrongSample{
        .picture = picture.number,
        .poc = picture.field ? picture.field->poc : survey_.frames[*alignment_.frames[number].expected].poc,
        .frame = static_cast<int64_t>(number),
        .cIdx = block->cIdx,
        .x = x - window.x,
        .y = y - window.y,
        .actual = pair.actual(block->cIdx, x, y),
        .expected = pair.expected(block->cIdx, x, y),
        .count = found.total(),
        .filters_only = found.filters_only,
        .unit = block->unit,
        .tools = {block->tools.names.begin(), block->tools.names.end()}});
    const char* field = !picture.field ? "" : picture.field->parity == 0 ? ", top field" : ", bottom field";
    headline_ = fmt::format("{}{}, {}, first at ({}, {}): {}, expected {}; output frame {}",
                            picture_name(wrong.picture, wrong.poc), field, plane_name(wrong.cIdx), wrong.x,
                            wrong.y, wrong.actual, wrong.expected, wrong.frame);
    diagnosis_.notes = {fmt::format("{}; {}", block->tools.words, block->place),
                        spread_words(found, picture)};
    diagnosis_.excerpt = std::make_shared<Excerpt>(draw_excerpt(pair, wrong.cIdx, wrong.x, wrong.y));
  }

  // Reasons to think that the fault may begin elsewhere.
  void add_caveats(const PicturePair& pair, const WrongSamples& found, const OutputFrame& frame) {
    std::vector<std::string>& notes = diagnosis_.notes;
    const Block& block = *found.origin.block;
    if (frame.copy_of) {
      const ExpectedFrame& original = survey_.frames[*frame.copy_of];
      notes.push_back(fmt::format("the whole frame is {}, repeated in this one's place",
                                  picture_name(original.decoding_order, original.poc)));
    }
    const bool some_right = std::ranges::any_of(alignment_.frames, &OutputFrame::is_exact);
    if (!frame.copy_of && !some_right && output_.likeness(frame.offset, *frame.expected) < 0.02)
      notes.emplace_back("hardly a sample is right, so check the layout and the range of the output first");
    if (const Spot& first = found.first; first.block != &block) {
      const Rect window = pair.shape.cropped(first.block->cIdx);
      notes.push_back(fmt::format(
          "wrong earlier, but where the loop filters mix it with a later block: {} ({}, {}), {}; {}",
          plane_name(first.block->cIdx), first.x - window.x, first.y - window.y, first.block->tools.words,
          first.block->place));
    }
    const Rect window = pair.shape.cropped(block.cIdx);
    if ((window.x > 0 && block.area.x <= window.x) ||
        (window.y > 0 && block.area.y < window.y + block.row_step))
      notes.emplace_back("the fault may begin in the part that is cropped away");
    const auto unseen = std::ranges::find_if(block.tools.references,
                                             [&](int64_t order) { return !compared_.contains(order); });
    if (unseen != block.tools.references.end())
      notes.push_back(fmt::format(
          "the fault may begin in picture {}, which the block is predicted from and the output does not show",
          *unseen));
    else if (const std::optional<int64_t> earlier = first_unmatched();
             earlier && *earlier < pair.picture.number)
      notes.push_back(
          fmt::format("picture {} may be wrong already: no output frame could be matched to it", *earlier));
  }

  // Of the pictures that a strange frame may stand for.
  std::optional<int64_t> first_unmatched() const {
    if (std::ranges::none_of(alignment_.frames, &OutputFrame::is_strange)) return {};
    std::optional<int64_t> first;
    for (const ExpectedFrame& frame : survey_.frames)
      if (!compared_.contains(frame.decoding_order))
        first = std::min(first.value_or(frame.decoding_order), frame.decoding_order);
    return first;
  }

  const OutputView& output_;
  const Survey& survey_;
  const Alignment& alignment_;
  Diagnosis& diagnosis_;
  // The keys of these three are frames, by decoding order.
  std::set<int64_t> compared_;
  std::map<int64_t, size_t> suspects_;  // with their output frames
  std::map<int64_t, int> lone_fields_;  // suspects of which one field has come, and was right; with its POC
  std::string headline_;
};

}  // namespace

void describe_first_fault(const StoredStream& stream, const OutputView& output, const Alignment& alignment,
                          std::vector<std::string>& words, Diagnosis& diagnosis) {
  FaultFinder finder(output, alignment, diagnosis);
  if (!finder.has_suspects()) return;
  StreamFile input(stream.path);
  ByteStreamReader source(input.stream(), stream.limits);
  try {
    (output.survey().facts.codec == Codec::h264 ? inspect_h264 : inspect_hevc)(source, stream.limits, finder);
  } catch (const Found&) {
    // Later pictures only inherit the fault.
  }
  finder.describe(words);
}

}  // namespace bitexact
