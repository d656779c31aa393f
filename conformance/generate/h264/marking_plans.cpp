#include "conformance/generate/h264/marking_plans.h"

#include <algorithm>

namespace bitexact::h264 {
namespace {

using Numbered = References::Numbered;

bool is_short_term(const ReferenceFrame& entry) { return entry.has_field(Marking::short_term); }

// Each operation is tried on a copy of the references, so that the next one sees its effect.
class MarkingPlanner {
 public:
  MarkingPlanner(Workshop& w, const Decoder& decoder, Slice& slice, const Outlook& outlook)
      : w_(w),
        slice_(slice),
        marking_(slice.header.marking),
        outlook_(outlook),
        current_(decoder.current_frame()),
        references_(decoder.references()),
        second_field_(references_.holds(current_.get())),
        capacity_(std::max(slice.sps->max_num_ref_frames, 1)) {}

  // Returns false if the references are left in a state that the frames to come cannot have.
  bool plan(bool at_will) {
    at_will = at_will && w_.has("marking", 50) && w_.pins.allows("adaptive_ref_pic_marking_mode_flag", 1);
    const bool busy = at_will && (outlook_.restarts || w_.random.chance(capacity_ > 8 ? 25 : 60));
    if (outlook_.restarts) add({5});
    for (int count = busy ? w_.random.between(0, 4) : 0; count > 0; --count) add_any();
    if (second_field_) {
      follow_first_field(at_will);
    } else if (at_will && may(6) && references_.MaxLongTermFrameIdx() >= 0 && w_.random.chance(30)) {
      const int index = any_long_term_index();
      if (!has_index(index)) make_room(capacity_ - 1);
      add({.memory_management_control_operation = 6, .long_term_frame_idx = index});
      if (!outlook_.restarts && w_.has("awkward-marking", 25) && !others().empty())
        release(w_.random.pick(others()));
    }
    bool& adaptive = marking_.adaptive_ref_pic_marking_mode_flag;
    if (!adaptive) adaptive = w_.steer("adaptive_ref_pic_marking_mode_flag", at_will && w_.random.chance(15));
    if (!adaptive && !second_field_ && std::ssize(others()) == capacity_ && long_term_count() == capacity_)
      adaptive = true;
    if (!adaptive && suits_the_future(after_marking())) return true;
    prepare_for_the_future();
    return std::ssize(others()) < capacity_ && suits_the_future(after_marking());
  }

 private:
  bool may(int operation) const { return w_.pins.allows("memory_management_control_operation", operation); }
  int any_long_term_index() { return w_.any("long_term_frame_idx", {0, references_.MaxLongTermFrameIdx()}); }
  bool has_index(int index) const {
    return std::ranges::any_of(references_.frames(), [&](const ReferenceFrame& entry) {
      return !is_short_term(entry) && entry.LongTermFrameIdx == index;
    });
  }
  int long_term_count() const {
    return static_cast<int>(std::ssize(references_.frames()) -
                            std::ranges::count_if(references_.frames(), is_short_term));
  }

  std::vector<ReferenceFrame> others() const {
    std::vector<ReferenceFrame> frames = references_.frames();
    std::erase_if(frames, [&](const ReferenceFrame& entry) { return entry.frame == current_; });
    return frames;
  }

  // The references as the whole marking leaves them.
  References after_marking() const {
    References marked = references_;
    if (marking_.has_operation(6)) return marked;
    Slice rest = slice_;
    rest.header.marking.operations.clear();
    marked.mark(rest, current_, false, w_.diagnostics);
    return marked;
  }

  // 7.4.3: frame_num must not come round to that of a short-term frame.
  bool would_be_lapped(const ReferenceFrame& entry) const {
    const int MaxFrameNum = slice_.sps->MaxFrameNum();
    const int age = (slice_.header.frame_num - entry.frame->FrameNum) & (MaxFrameNum - 1);
    return is_short_term(entry) && age + outlook_.steps >= MaxFrameNum;
  }

  // The frames of a gap need the sliding window, and so a place that no long-term frame has.
  bool suits_the_future(const References& marked) const {
    return std::ranges::none_of(marked.frames(),
                                [&](const ReferenceFrame& entry) { return would_be_lapped(entry); }) &&
           (outlook_.steps == 1 || std::ssize(marked.frames()) < capacity_ ||
            std::ranges::any_of(marked.frames(), is_short_term));
  }

  void prepare_for_the_future() {
    marking_.adaptive_ref_pic_marking_mode_flag = true;
    for (const ReferenceFrame& entry : others())
      if (would_be_lapped(entry)) release(entry);
    make_room(capacity_ - 1);
    if (outlook_.steps > 1 && long_term_count() == capacity_) make_room(capacity_ - 2);
  }

  void add(const MarkingOperation& operation) {
    marking_.adaptive_ref_pic_marking_mode_flag = true;
    marking_.operations.push_back(operation);
    references_.apply(operation, slice_, current_);
  }

  // The frame, or its fields, as the current picture numbers them. A frame cannot name a lone field.
  std::vector<Numbered> parts_of(const ReferenceFrame& entry) const {
    auto parts =
        references_.numbered(slice_, is_short_term(entry) ? Marking::short_term : Marking::long_term);
    std::erase_if(parts, [&](const Numbered& part) { return part.picture.frame != entry.frame.get(); });
    return parts;
  }

  int difference_minus1(const Numbered& part) const { return slice_.CurrPicNum() - part.number - 1; }

  void release(const ReferenceFrame& entry, bool one_field = false) {
    std::vector<Numbered> parts = parts_of(entry);
    w_.random.shuffle(parts);
    w_.note("single-field-marking", one_field && parts.size() > 1);
    for (const Numbered& part : parts) {
      add(part.picture.long_term ? MarkingOperation{2, 0, part.number}
                                 : MarkingOperation{1, difference_minus1(part)});
      if (one_field) return;
    }
  }

  void make_long_term(const ReferenceFrame& entry, int index) {
    for (const Numbered& part : parts_of(entry)) add({3, difference_minus1(part), 0, index});
  }

  // 7.4.3.3: both fields of a frame must get the index, unless it never had two.
  static bool may_become_long_term(const ReferenceFrame& entry) {
    return entry.frame->exists() && is_short_term(entry) &&
           (entry.is(kFrame, Marking::short_term) || !entry.frame->decoded[0] || !entry.frame->decoded[1]);
  }

  void add_any() {
    // The index of a long-term first field must stay its own.
    const auto first = std::ranges::find(references_.frames(), current_, &ReferenceFrame::frame);
    const int kept = second_field_ && !is_short_term(*first) ? first->LongTermFrameIdx : -1;
    const bool has_indices = references_.MaxLongTermFrameIdx() >= 0;
    if (may(4) && !marking_.has_operation(4) && w_.random.chance(has_indices ? 20 : 70)) {
      const int most = slice_.sps->max_num_ref_frames;
      const int drawn = w_.random.chance(60) ? most : w_.random.between(kept + 1, most);
      return add({.memory_management_control_operation = 4,
                  .max_long_term_frame_idx_plus1 =
                      w_.steer("max_long_term_frame_idx_plus1", {kept + 1, most}, drawn)});
    }
    const std::vector<ReferenceFrame> frames = others();
    if (outlook_.restarts || frames.empty()) return;
    const ReferenceFrame entry = w_.random.pick(frames);
    if (may(3) && has_indices && may_become_long_term(entry) && w_.random.chance(70)) {
      if (const int index = any_long_term_index(); index != kept) make_long_term(entry, index);
    } else if (may(is_short_term(entry) ? 1 : 2)) {
      release(entry, w_.has("single-field-marking", 30) && w_.random.chance(50));
    }
  }

  // Until at most `count` other frames are left, or only such as this picture cannot name.
  void make_room(int count) {
    std::vector<ReferenceFrame> frames = others();
    w_.random.shuffle(frames);
    for (const ReferenceFrame& entry : frames)
      if (std::ssize(others()) > count) release(entry);
  }

  // 7.4.3.3: the two fields of a frame end up with the same marking, or one of them with none.
  void follow_first_field(bool at_will) {
    const ReferenceFrame first = *std::ranges::find(references_.frames(), current_, &ReferenceFrame::frame);
    const bool awkward = at_will && w_.has("single-field-marking", 30) && w_.random.chance(25);
    int index = first.LongTermFrameIdx;
    if (is_short_term(first)) {
      if (!awkward) return;
      const bool long_term = may(6) && references_.MaxLongTermFrameIdx() >= 0 && w_.random.chance(70);
      if (long_term) index = any_long_term_index();
      if (long_term && w_.random.chance(60))
        make_long_term(first, index);
      else
        release(first);
      w_.note("single-field-marking");
      if (!long_term) return;
    }
    add({.memory_management_control_operation = 6, .long_term_frame_idx = index});
  }

  Workshop& w_;
  Slice& slice_;
  DecRefPicMarking& marking_;
  Outlook outlook_;
  std::shared_ptr<const Frame> current_;
  References references_;
  bool second_field_;
  int capacity_;
};

}  // namespace

void plan_marking(Workshop& w, const Decoder& decoder, Slice& slice, const Outlook& outlook) {
  DecRefPicMarking& marking = slice.header.marking;
  if (slice.IdrPicFlag()) {
    const bool may_stay = slice.sps->max_num_ref_frames > (outlook.steps > 1 ? 1 : 0);
    marking.long_term_reference_flag = w.steer("long_term_reference_flag", only_if(may_stay),
                                               may_stay && w.has("marking", 50) && w.random.chance(25)) != 0;
    return;
  }
  if (!slice.is_reference()) return;
  for (int tries = 0; tries < 4; ++tries) {
    marking = {};
    if (MarkingPlanner(w, decoder, slice, outlook).plan(tries < 3)) return;
  }
  throw Unmet("no marking leaves room for the next picture");
}

}  // namespace bitexact::h264
