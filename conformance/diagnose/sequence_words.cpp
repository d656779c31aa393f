#include "conformance/diagnose/sequence_words.h"

#include <algorithm>

#include "conformance/system/text.h"

namespace bitexact {
namespace {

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

void describe_sequence(const OutputView& output, const Alignment& alignment, std::vector<std::string>& words,
                       std::vector<FalseAlarm>& alarms) {
  SequenceWords(output, alignment, words, alarms).describe();
}

std::string picture_name(int64_t decoding_order, int poc) {
  return fmt::format("picture {} (POC {})", decoding_order, poc);
}

}  // namespace bitexact
