#include "conformance/diagnose/other_layouts.h"

#include <functional>
#include <map>

#include "conformance/system/lists.h"

namespace bitexact {
namespace {

using TwoBytes = OutputLayout::TwoBytes;
using Departure = std::function<void(OutputLayout&)>;

Departure flip(bool OutputLayout::*flag) {
  return [flag](OutputLayout& layout) { layout.*flag = !(layout.*flag); };
}

template <class Value>
Departure set(Value OutputLayout::*field, Value value) {
  return [field, value](OutputLayout& layout) { layout.*field = value; };
}

// A decoder may take one departure of each group.
std::vector<std::vector<Departure>> departures(const Survey& survey) {
  std::vector<Departure> samples{flip(&OutputLayout::high_bits)};
  for (const TwoBytes rule : {TwoBytes::if_any_plane_is_deep, TwoBytes::always,
                              TwoBytes::if_this_plane_is_deep, TwoBytes::if_any_coded_depth_is_deep})
    samples.push_back(set(&OutputLayout::two_bytes, rule));
  std::vector depths{16, 12, 10, 8};
  for (const FrameShape& shape : survey.shapes)
    for (const int cIdx : {0, 1}) add_once(depths, shape.format.bit_depth(cIdx));
  std::ranges::sort(depths, std::greater());
  for (const int depth : depths) samples.push_back(set(&OutputLayout::scaled_depth, depth));
  std::vector<Departure> rows;
  for (const int bytes : {1, 4, 8, 16, 32, 64, 128, 256})
    rows.push_back(set(&OutputLayout::row_alignment, bytes));
  return {{flip(&OutputLayout::uncropped)},
          {flip(&OutputLayout::pads_monochrome)},
          {flip(&OutputLayout::interleaved_chroma)},
          {flip(&OutputLayout::swapped_chroma), flip(&OutputLayout::gbr_as_rgb)},
          samples,
          rows};
}

// By the number of departures. Of layouts that make no difference to this stream, only the first is there.
std::multimap<int, OutputLayout> candidates(const Survey& survey, const OutputLayout& declared) {
  std::multimap<int, OutputLayout> all{{0, declared}};
  std::vector<std::vector<FrameLayout>> seen{OutputView(survey, {}, declared).layouts()};
  for (const std::vector<Departure>& group : departures(survey)) {
    for (const auto& [count, base] : std::multimap(all)) {
      for (const Departure& depart : group) {
        OutputLayout layout = base;
        depart(layout);
        if (add_once(seen, OutputView(survey, {}, layout).layouts())) all.emplace(count + 1, layout);
      }
    }
  }
  return all;
}

// Whether the output ends where a frame would, even if some are missing or repeated.
bool is_whole_frames(const OutputView& output) {
  const int64_t extra = output.size() - output.expected_size();
  return std::ranges::any_of(output.layouts(),
                             [&](const FrameLayout& frame) { return extra % frame.bytes == 0; });
}

// The mean share of probes that disagree, in frames from all over the output. Each may be a little out of
// step.
double disagreement(const OutputView& output) {
  constexpr size_t kTriedFrames = 32;
  constexpr size_t kOutOfStep = 2;
  const size_t count = output.survey().frames.size();
  double sum = 0;
  int tried = 0;
  int64_t offset = 0;
  for (size_t i = 0; i < count && offset + output.layout_of(i).bytes <= output.size(); ++i) {
    if (i % (count / kTriedFrames + 1) == 0) {
      double best = 0;
      for (size_t j = i - std::min(i, kOutOfStep); j < std::min(count, i + kOutOfStep + 1); ++j)
        best = std::max(best, output.likeness(offset, j));
      sum += 1 - best;
      ++tried;
    }
    offset += output.layout_of(i).bytes;
  }
  return tried > 0 ? sum / tried : 1;
}

std::string scale_words(const Survey& survey, int depth) {
  for (const FrameShape& shape : survey.shapes)
    for (int cIdx = 0; cIdx < shape.format.planes(); ++cIdx)
      if (shape.format.bit_depth(cIdx) != depth)
        return fmt::format("the bit depth is scaled from {} to {}", shape.format.bit_depth(cIdx), depth);
  return "the bit depth is scaled";
}

const char* sample_size_words(TwoBytes rule) {
  switch (rule) {
    case TwoBytes::always: return "8-bit samples take two bytes each";
    case TwoBytes::if_this_plane_is_deep: return "an 8-bit plane takes one byte a sample beside a deeper one";
    case TwoBytes::if_any_coded_depth_is_deep: return "8-bit monochrome takes two bytes a sample";
    default: return "samples take as many bytes as in the output MD5, against the decoder's description";
  }
}

}  // namespace

OutputLayout likeliest_layout(const Survey& survey, const RawVideo& video, const OutputLayout& declared) {
  constexpr int kExactTries = 8;
  OutputLayout best = declared;
  double least = disagreement(OutputView(survey, video, declared));
  int tries = 0;
  for (const auto& [count, layout] : candidates(survey, declared)) {
    const OutputView output(survey, video, layout);
    if (count == 0 || !is_whole_frames(output)) continue;
    const double share = disagreement(output);
    // The probes may miss the few samples in which two layouts differ.
    if (share == 0 && tries++ < kExactTries && align(output).is_all_known()) return layout;
    const bool halves_misses = share <= 0.5 && 2 * share < least;
    const bool multiplies_hits = share <= 0.8 && 1 - share > 8 * (1 - least);
    if (!halves_misses && !multiplies_hits) continue;
    best = layout;
    least = share;
  }
  return best;
}

void describe_layout(const Survey& survey, const OutputLayout& declared, const OutputLayout& found,
                     std::vector<std::string>& words, std::vector<FalseAlarm>& alarms) {
  const auto say = [&](FalseAlarm alarm, const std::string& clause) {
    alarms.push_back(alarm);
    words.push_back(clause);
  };
  const auto flag = [&](bool OutputLayout::*field, FalseAlarm alarm, const std::string& if_set,
                        const char* if_not) {
    if (found.*field != declared.*field)
      say(alarm, found.*field ? if_set : fmt::format("{}, against the decoder's description", if_not));
  };
  const bool p010 = found.high_bits || found.scaled_depth == 16;
  const auto cropped = std::ranges::find_if(
      survey.shapes, [](const FrameShape& shape) { return shape.crop != shape.format.area(); });
  if (cropped != survey.shapes.end())
    flag(&OutputLayout::uncropped, FalseAlarm::not_cropped,
         fmt::format("the pictures are not cropped: {}x{} instead of {}x{}", cropped->format.width,
                     cropped->format.height, cropped->crop.width, cropped->crop.height),
         "the pictures are cropped");
  flag(&OutputLayout::pads_monochrome, FalseAlarm::padded_monochrome,
       "monochrome is padded with chroma planes, as 4:2:0", "monochrome is not padded");
  flag(&OutputLayout::interleaved_chroma, FalseAlarm::interleaved_chroma,
       fmt::format("Cb and Cr are interleaved, as in {}", p010 ? "P010" : "NV12"),
       "Cb and Cr are not interleaved");
  flag(&OutputLayout::swapped_chroma, FalseAlarm::swapped_chroma, "the chroma is swapped: Cr comes before Cb",
       "Cb comes before Cr");
  flag(&OutputLayout::gbr_as_rgb, FalseAlarm::rgb_order, "the planes G, B, R come as R, G, B",
       "the planes come as G, B, R");
  flag(&OutputLayout::high_bits, FalseAlarm::high_bits,
       "the bit depth is scaled to 16: samples stand in the high bits", "samples stand in the low bits");
  if (found.scaled_depth != declared.scaled_depth)
    say(FalseAlarm::scaled_depth, scale_words(survey, found.scaled_depth));
  if (found.two_bytes != declared.two_bytes) say(FalseAlarm::sample_size, sample_size_words(found.two_bytes));
  if (found.row_alignment != declared.row_alignment)
    say(FalseAlarm::padded_rows,
        found.row_alignment > 1
            ? fmt::format("rows are padded to a multiple of {} bytes", found.row_alignment)
            : "rows are not padded, against the decoder's description");
}

}  // namespace bitexact
