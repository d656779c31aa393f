#include "conformance/diagnose/compare.h"

#include "conformance/diagnose/first_fault.h"
#include "conformance/diagnose/other_layouts.h"
#include "conformance/diagnose/sequence_words.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

bool is_y4m(const RawVideo& video) {
  constexpr std::string_view kMark = "YUV4MPEG2 ";
  return video.size() >= std::ssize(kMark) &&
         std::equal(kMark.begin(), kMark.end(), video.bytes(0, kMark.size()));
}

int64_t right_frames_at_start(const OutputView& output) {
  const std::vector<ExpectedFrame>& frames = output.survey().frames;
  int64_t count = 0;
  for (int64_t offset = 0;
       count < std::ssize(frames) && output.digest(offset, frames[count].shape) == frames[count].digest;)
    offset += output.layout_of(count++).bytes;
  return count;
}

const char* reassurance(const OutputView& output) {
  for (const FrameLayout& frame : output.layouts())
    if (std::ranges::any_of(frame.planes, [](const PlaneLayout& plane) { return plane.shift < 0; }))
      return "the bits that are left of each sample are right";
  return "every sample that is there is right";
}

Comparison diagnose(const StoredStream& stream, const OutputView& output, const Alignment& alignment,
                    const OutputLayout& declared, const OutputLayout& found) {
  Diagnosis diagnosis;
  std::vector<std::string> words;
  describe_layout(output.survey(), declared, found, words, diagnosis.false_alarms);
  describe_sequence(output, alignment, words, diagnosis.false_alarms);
  describe_first_fault(stream, output, alignment, words, diagnosis);
  diagnosis.is_junk =
      alignment.leftover > 0 || std::ranges::all_of(alignment.frames, &OutputFrame::is_strange);
  if (!diagnosis.wrong && alignment.leftover == 0 &&
      std::ranges::none_of(alignment.frames, &OutputFrame::is_strange))
    words.emplace_back(reassurance(output));
  return {output.survey().facts, joined(words, "; "), diagnosis};
}

}  // namespace

Comparison compare_output(const StoredStream& stream, const Path& output, const OutputLayout& layout) {
  const Survey survey(stream);
  const RawVideo video(output);
  const OutputView declared(survey, video, layout);
  const Alignment alignment = align(declared);
  if (alignment.is_exact(survey)) return {survey.facts};
  Comparison comparison{survey.facts, "the output is Y4M, not raw video"};
  comparison.diagnosis.is_junk = true;
  if (!is_y4m(video)) {
    const OutputLayout found = alignment.is_all_known() ? layout : likeliest_layout(survey, video, layout);
    const OutputView view(survey, video, found);
    comparison = diagnose(stream, view, found == layout ? alignment : align(view), layout, found);
  }
  comparison.extra_bytes = declared.size() - declared.expected_size();
  comparison.first_wrong_picture = right_frames_at_start(declared);
  return comparison;
}

}  // namespace bitexact
