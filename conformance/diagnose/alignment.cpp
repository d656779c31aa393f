#include "conformance/diagnose/alignment.h"

#include <map>
#include <set>

namespace bitexact {
namespace {

constexpr double kAlike = 0.5;  // from this likeness on, a frame is a damaged picture
constexpr double kClearlyMore = 0.25;
constexpr double kSomeProbes = 0.02;
constexpr size_t kSearchedFrames = 16;  // to each side: no decoder holds back more

// Goes through the output, and takes each frame for what it is most like.
class Aligner {
 public:
  explicit Aligner(const OutputView& output)
      : output_(output), frames_(output.survey().frames), taken_(frames_.size()), rest_(frames_.size() + 1) {
    for (size_t i = frames_.size(); i-- > 0;) {
      Twins& twins = twins_[{frames_[i].shape, frames_[i].digest}];
      twins.first = i;
      twins.free.insert(i);
      rest_[i] = rest_[i + 1] + output.layout_of(i).bytes;
    }
  }

  Alignment in_place() {
    Alignment alignment;
    for (size_t i = 0; i < frames_.size(); ++i) {
      OutputFrame frame{rest_[0] - rest_[i], i, {}};
      const Digest digest = output_.digest(frame.offset, frames_[i].shape);
      if (const Twins* twins = twins_of(frames_[i].shape, digest))
        frame.copy_of = digest == frames_[i].digest ? i : twins->first;
      alignment.frames.push_back(frame);
    }
    return alignment;
  }

  Alignment by_content() {
    Alignment alignment;
    int64_t offset = 0;
    while (!frames_.empty() && alignment.frames.size() < 8 * frames_.size() + 256) {
      const OutputFrame frame = identify(offset);
      const size_t model = frame.expected.value_or(frame.copy_of.value_or(due()));
      if (offset + output_.layout_of(model).bytes > output_.size()) break;
      offset += output_.layout_of(model).bytes;
      if (frame.expected) take(*frame.expected);
      if (!frame.is_repeat()) next_ = model + 1;
      alignment.frames.push_back(frame);
    }
    alignment.leftover = output_.size() - offset;
    fill_gaps(alignment.frames);
    return alignment;
  }

 private:
  // Expected frames with equal samples.
  struct Twins {
    size_t first = 0;
    std::set<size_t> free;
  };

  size_t due() const { return std::min(next_, frames_.size() - 1); }

  Twins* twins_of(size_t shape, const Digest& digest) {
    const auto found = twins_.find({shape, digest});
    return found == twins_.end() ? nullptr : &found->second;
  }

  void take(size_t i) {
    taken_[i] = true;
    twins_of(frames_[i].shape, frames_[i].digest)->free.erase(i);
  }

  // The one that is due comes first.
  std::vector<size_t> nearby() const {
    std::vector<size_t> near{due()};
    for (size_t distance = 1; distance <= kSearchedFrames; ++distance) {
      if (due() + distance < frames_.size()) near.push_back(due() + distance);
      if (distance <= due()) near.push_back(due() - distance);
    }
    return near;
  }

  OutputFrame identify(int64_t offset) {
    std::set<size_t> tried;
    for (const size_t i : nearby())
      if (const size_t shape = frames_[i].shape; tried.insert(shape).second)
        if (const Twins* twins = twins_of(shape, output_.digest(offset, shape))) return copy(offset, *twins);
    last_ = nullptr;
    return {offset, most_alike(offset), {}};
  }

  // Only one that stands out: in a still scene, a damaged frame is much like all of them.
  std::optional<size_t> most_alike(int64_t offset) const {
    size_t best = 0;
    double first = 0;
    double second = 0;
    for (const size_t i : nearby()) {
      const double likeness = taken_[i] ? 0 : output_.likeness(offset, i);
      second = std::max(second, std::min(first, likeness));
      if (likeness > first) best = i;
      first = std::max(first, likeness);
    }
    const bool stands_out = first - second >= kClearlyMore || 3 * (1 - first) + kSomeProbes < 1 - second;
    return first >= kAlike && stands_out ? std::optional(best) : std::nullopt;
  }

  OutputFrame copy(int64_t offset, const Twins& twins) {
    const bool has_surplus = output_.size() - offset > rest_[next_];
    const bool again = std::exchange(last_, &twins) == &twins && has_surplus && !twins.free.contains(next_);
    if (again || twins.free.empty()) return {offset, {}, twins.first};
    const auto later = twins.free.lower_bound(next_);
    const size_t i = later != twins.free.end() ? *later : *twins.free.rbegin();
    return {offset, i, i};
  }

  // Unknown frames that stand exactly where as many pictures are lacking are those pictures.
  void fill_gaps(std::vector<OutputFrame>& frames) {
    for (size_t begin = 0, end = 0; begin < frames.size(); begin = end + 1) {
      for (end = begin; end < frames.size() && !frames[end].expected;) ++end;
      const size_t first = begin == 0 ? 0 : *frames[begin - 1].expected + 1;
      bool fits = first + (end - begin) == (end < frames.size() ? *frames[end].expected : frames_.size());
      for (size_t k = 0; fits && begin + k < end; ++k)
        fits = !taken_[first + k] && frames[begin + k].is_strange() &&
               frames[begin + k].offset + output_.layout_of(first + k).bytes <= output_.size();
      for (size_t k = 0; fits && begin + k < end; ++k) take(frames[begin + k].expected.emplace(first + k));
    }
  }

  const OutputView& output_;
  const std::vector<ExpectedFrame>& frames_;
  std::map<std::pair<size_t, Digest>, Twins> twins_;
  std::vector<bool> taken_;
  std::vector<int64_t> rest_;  // the bytes of each expected frame and all after it
  size_t next_ = 0;
  const Twins* last_ = nullptr;
};

double agreement(const OutputView& output, const Alignment& alignment) {
  double sum = 0;
  for (const OutputFrame& frame : alignment.frames)
    if (frame.expected) sum += frame.is_exact() ? 2 : output.likeness(frame.offset, *frame.expected);
  return sum;
}

}  // namespace

bool Alignment::is_all_known() const {
  return leftover == 0 && std::ranges::all_of(frames, [](const OutputFrame& frame) {
           return frame.is_exact() || frame.is_repeat();
         });
}

bool Alignment::is_exact(const Survey& survey) const {
  if (leftover > 0 || frames.size() != survey.frames.size()) return false;
  for (size_t i = 0; i < frames.size(); ++i)
    if (!frames[i].is_exact() || frames[i].expected != i) return false;
  return true;
}

Alignment align(const OutputView& output) {
  Aligner aligner(output);
  if (output.size() == output.expected_size()) {
    Alignment in_place = aligner.in_place();
    if (in_place.is_exact(output.survey())) return in_place;
    Alignment moved = aligner.by_content();
    return agreement(output, moved) > agreement(output, in_place) + kAlike ? moved : in_place;
  }
  Alignment alignment = aligner.by_content();
  // Without one exact frame, bytes that are left over say that the frames have another size than we think.
  if (alignment.leftover > 0 && std::ranges::none_of(alignment.frames, &OutputFrame::is_exact))
    for (OutputFrame& frame : alignment.frames) frame.expected.reset();
  return alignment;
}

}  // namespace bitexact
