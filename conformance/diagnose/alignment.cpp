#include "conformance/diagnose/alignment.h"

#include <map>
#include <set>

#include "conformance/system/text.h"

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

class SequenceWords {
 public:
  SequenceWords(const OutputView& output, const Alignment& alignment, std::vector<std::string>& words,
                std::vector<FalseAlarm>& alarms)
      : output_(output),
        expected_(output.survey().frames),
        alignment_(alignment),
        words_(words),
        alarms_(alarms) {
    std::vector<bool> found(expected_.size());
    for (size_t i = 0; i < alignment.frames.size(); ++i) {
      const OutputFrame& frame = alignment.frames[i];
      if (frame.expected) found[*frame.expected] = true;
      if (frame.is_repeat()) repeats_.push_back(i);
      if (frame.is_strange()) strange_.push_back(i);
    }
    for (size_t i = 0; i < found.size(); ++i)
      if (!found[i]) absent_.push_back(i);
  }

  void describe() {
    if (!strange_.empty() && strange_.size() == alignment_.frames.size())
      return words_.push_back(bytes() + "; no frame of it could be matched to an expected picture");
    if (alignment_.leftover > 0)
      broken_length();
    else
      missing();
    repeated();
    reordered();
    strange();
  }

 private:
  std::string name(size_t i) const { return picture_name(expected_[i].decoding_order, expected_[i].poc); }

  void alarm(FalseAlarm alarm, const std::string& words) {
    alarms_.push_back(alarm);
    words_.push_back(words);
  }

  void broken_length() {
    const int64_t extra = output_.size() - output_.expected_size();
    const auto whole = std::ssize(alignment_.frames);
    if (!strange_.empty() || extra == 0)
      words_.push_back(bytes());
    else if (extra > 0)
      words_.push_back(fmt::format("{} beyond the {} expected", counted(extra, "extra byte"), all()));
    else
      words_.push_back(fmt::format("{} missing: the output ends inside frame {} of {}",
                                   counted(-extra, "byte"), whole, expected_.size()));
  }

  std::string all() const { return counted(std::ssize(expected_), "picture"); }
  std::string bytes() const {
    return fmt::format("the output has {}, expected {}", counted(output_.size(), "byte"),
                       output_.expected_size());
  }

  void missing() {
    const int64_t count = std::ssize(absent_) - std::ssize(strange_);
    if (count < 0)
      words_.push_back(fmt::format("{} beyond the {} expected", counted(-count, "extra frame"), all()));
    if (count <= 0) return;
    const std::string words = fmt::format("{} of {} missing", count, all());
    if (!strange_.empty()) return words_.push_back(words);  // which ones is then unknown
    const bool at_end = absent_.front() + absent_.size() == expected_.size();
    alarm(FalseAlarm::pictures_missing, fmt::format("{}: {}{}", words,
                                                    at_end      ? "the output ends before "
                                                    : count > 1 ? "the first is "
                                                                : "",
                                                    name(absent_.front())));
  }

  void repeated() {
    if (repeats_.empty()) return;
    alarm(FalseAlarm::pictures_repeated,
          fmt::format("{}, repeated: output frame {} is {} again",
                      counted(std::ssize(repeats_), "extra picture"), repeats_.front(),
                      name(*alignment_.frames[repeats_.front()].copy_of)));
  }

  void reordered() {
    std::vector<size_t> order;
    for (const OutputFrame& frame : alignment_.frames)
      if (frame.expected) order.push_back(*frame.expected);
    const auto early = std::ranges::adjacent_find(order, std::greater());
    if (early == order.end()) return;
    const bool as_decoded =
        std::ranges::is_sorted(order, {}, [&](size_t i) { return expected_[i].decoding_order; });
    alarm(FalseAlarm::pictures_reordered,
          fmt::format("pictures reordered{}: {} comes before {}", as_decoded ? ", into decoding order" : "",
                      name(early[0]), name(early[1])));
  }

  void strange() {
    if (strange_.empty()) return;
    words_.push_back(fmt::format("{} could not be matched to an expected picture, first output frame {}",
                                 counted(std::ssize(strange_), "frame"), strange_.front()));
  }

  const OutputView& output_;
  const std::vector<ExpectedFrame>& expected_;
  const Alignment& alignment_;
  std::vector<std::string>& words_;
  std::vector<FalseAlarm>& alarms_;
  std::vector<size_t> repeats_;  // these two are output frames
  std::vector<size_t> strange_;
  std::vector<size_t> absent_;  // and these expected ones
};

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

void describe_sequence(const OutputView& output, const Alignment& alignment, std::vector<std::string>& words,
                       std::vector<FalseAlarm>& alarms) {
  SequenceWords(output, alignment, words, alarms).describe();
}

std::string picture_name(int64_t decoding_order, int poc) {
  return fmt::format("picture {} (POC {})", decoding_order, poc);
}

}  // namespace bitexact
