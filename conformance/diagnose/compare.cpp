#include "conformance/diagnose/compare.h"

#include "conformance/diagnose/first_fault.h"
#include "conformance/diagnose/other_layouts.h"
#include "conformance/diagnose/sequence_words.h"
#include "conformance/system/mapped_file.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

bool is_y4m(RawVideo video) {
  return std::string_view(reinterpret_cast<const char*>(video.data()), video.size())
      .starts_with("YUV4MPEG2 ");
}

const char* reassurance(const OutputView& output) {
  for (const FrameLayout& frame : output.layouts())
    if (std::ranges::any_of(frame.planes, [](const PlaneLayout& plane) { return plane.shift < 0; }))
      return "the bits that are left of each sample are right";
  return "every sample that is there is right";
}

Comparison diagnose(const Path& stream, const OutputView& output, const Alignment& alignment,
                    const OutputLayout& declared, const OutputLayout& found) {
  Diagnosis diagnosis;
  std::vector<std::string> words;
  describe_layout(output.survey(), declared, found, words, diagnosis.false_alarms);
  describe_sequence(output, alignment, words, diagnosis.false_alarms);
  describe_first_fault(stream, output, alignment, words, diagnosis);
  if (!diagnosis.wrong && alignment.leftover == 0 &&
      std::ranges::none_of(alignment.frames, &OutputFrame::is_strange))
    words.emplace_back(reassurance(output));
  return {output.survey().facts, joined(words, "; "), diagnosis};
}

}  // namespace

Comparison compare_output(const Path& stream, const Path& output, const OutputLayout& layout) {
  const Survey survey(stream);
  const MappedFile file(output);
  const OutputView declared(survey, file.bytes(), layout);
  const Alignment alignment = align(declared);
  if (alignment.is_exact(survey)) return {survey.facts};
  if (is_y4m(file.bytes())) return {survey.facts, "the output is Y4M, not raw video"};
  const OutputLayout found =
      alignment.is_all_known() ? layout : likeliest_layout(survey, file.bytes(), layout);
  const OutputView view(survey, file.bytes(), found);
  return diagnose(stream, view, found == layout ? alignment : align(view), layout, found);
}

}  // namespace bitexact
