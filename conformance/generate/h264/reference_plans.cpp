#include "conformance/generate/h264/reference_plans.h"

#include <algorithm>

#include "codec/h264/decode/ref_pic_lists.h"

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
      long_term&& w_.random.chance(60) ? make_long_term(first, index) : release(first);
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

// 8.2.4.3, backwards. A short-term picture can be reached by adding or by subtracting.
ListModification step_to(Workshop& w, const Slice& slice, const Numbered& target, int& picNumPred) {
  if (target.picture.long_term) return {2, 0, target.number};
  const int idc = w.between("modification_of_pic_nums_idc", 0, 1);
  const int difference = idc == 0 ? picNumPred - target.number : target.number - picNumPred;
  picNumPred = target.number;
  return {idc, (difference - 1) & (slice.MaxPicNum() - 1), 0};
}

const char* modification_flag(int X) {
  return X == 0 ? "ref_pic_list_modification_flag_l0" : "ref_pic_list_modification_flag_l1";
}

void plan_list_sizes(Workshop& w, const RefPicLists& initial, bool modifies, Slice& slice) {
  SliceHeader& h = slice.header;
  const auto& defaults = slice.pps->num_ref_idx_default_active_minus1;
  const auto most = [&](int X) {
    const int longest = h.field_pic_flag ? 32 : 16;
    const bool may_repeat =
        modifies && w.pins.allows(modification_flag(X), 1) && w.has("repeated-references", 50);
    return may_repeat ? longest : std::min(static_cast<int>(initial[X].size()), longest);
  };
  const int last = slice.list_count() - 1;
  const bool must_override = defaults[0] >= most(0) || defaults[last] >= most(last);
  h.num_ref_idx_active_override_flag = w.steer("num_ref_idx_active_override_flag", {must_override ? 1 : 0, 1},
                                               must_override || w.random.chance(60)) != 0;
  for (int X = 0; X <= last; ++X) {
    h.lists[X].num_ref_idx_active_minus1 = defaults[X];
    if (!h.num_ref_idx_active_override_flag) continue;
    const int present = std::min(static_cast<int>(initial[X].size()), most(X));
    const int size = w.random.chance(50)   ? present
                     : w.random.chance(20) ? w.random.pick({most(X), w.random.between(1, most(X))})
                                           : w.random.between(1, present);
    h.lists[X].num_ref_idx_active_minus1 = w.steer(
        X == 0 ? "num_ref_idx_l0_active_minus1" : "num_ref_idx_l1_active_minus1", {0, most(X) - 1}, size - 1);
  }
}

}  // namespace

std::vector<Numbered> usable_references(const References& references, const Slice& slice) {
  if (slice.sps->max_num_ref_frames == 0) return {};
  std::vector<Numbered> pictures = references.numbered(slice, Marking::short_term);
  std::erase_if(pictures, [](const Numbered& entry) { return !entry.picture.frame->exists(); });
  for (const Numbered& entry : references.numbered(slice, Marking::long_term)) pictures.push_back(entry);
  return pictures;
}

void plan_lists(Workshop& w, const Decoder& decoder, Slice& slice) {
  const References& references = decoder.references();
  std::vector<Numbered> usable = usable_references(references, slice);
  const int poc = decoder.slice_context().poc[structure_of(slice)];
  const bool modifies = w.has("list-modification", 60) || !w.pins.allows(modification_flag(0), 0) ||
                        !w.pins.allows(modification_flag(1), 0);
  plan_list_sizes(w, initial_ref_pic_lists(references, slice, poc), modifies, slice);
  // 8.2.4.2.3 advises to replace such lists. The directed stream gap-frames-in-b-lists does not.
  const bool has_gap = slice.type() == SliceType::B &&
                       std::ranges::any_of(references.frames(), [](const ReferenceFrame& entry) {
                         return !entry.frame->exists();
                       });
  for (int X = 0; X < slice.list_count(); ++X) {
    ListSyntax& list = slice.header.lists[X];
    const int size = list.num_ref_idx_active_minus1 + 1;
    const bool at_will = w.steer(modification_flag(X), modifies && w.random.chance(50));
    const int steps = has_gap ? size : at_will ? w.random.between(1, size) : 0;
    // 7.4.3.1: no entry may stay empty. Skipped macroblocks need samples in the first.
    const auto is_usable = [&] {
      const RefPicList entries = ref_pic_lists(references, slice, poc, false)[X];
      return entries.back().frame != nullptr && entries.front().frame->exists();
    };
    int picNumPred = slice.CurrPicNum();
    w.random.shuffle(usable);
    const bool repeats = w.has("repeated-references", 50);
    for (size_t i = 0; static_cast<int>(i) < steps || !is_usable(); ++i) {
      const Numbered target = repeats ? w.random.pick(usable) : usable[i % usable.size()];
      list.modifications.push_back(step_to(w, slice, target, picNumPred));
      w.note("repeated-references", repeats && i > 0);
    }
    list.ref_pic_list_modification_flag = !list.modifications.empty();
  }
}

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
