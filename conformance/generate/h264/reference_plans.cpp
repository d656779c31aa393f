#include "conformance/generate/h264/reference_plans.h"

#include <algorithm>

#include "codec/h264/decode/ref_pic_lists.h"

namespace bitexact::h264 {
namespace {

// How many steps of frame_num ago a short-term frame was decoded.
int age(const ReferenceFrame& entry, const Sps& sps, int frame_num) {
  return entry.has_field(Marking::short_term) ? (frame_num - entry.frame->FrameNum) & (sps.MaxFrameNum() - 1)
                                              : 0;
}

// 8.2.4.3, backwards. A short-term picture can be reached by adding or by subtracting.
ListModification step_to(Workshop& w, const Slice& slice, const References::Numbered& target,
                         int& picNumPred) {
  if (target.picture.long_term) return {2, 0, target.number};
  const int idc = w.random.between(0, 1);
  const int difference = idc == 0 ? picNumPred - target.number : target.number - picNumPred;
  picNumPred = target.number;
  return {idc, (difference - 1) & (slice.MaxPicNum() - 1), 0};
}

// Each operation is tried on a copy of the references, so that the next one sees its effect.
class MarkingPlanner {
 public:
  MarkingPlanner(Workshop& w, const Decoder& decoder, Slice& slice)
      : w_(w), slice_(slice), current_(decoder.current_frame()), references_(decoder.references()) {}

  void plan(bool restarts) {
    const bool second_field = references_.holds(current_.get());
    if (restarts) add({5});
    if (w_.has("marking", 50) && (restarts || w_.random.chance(50)))
      for (int count = w_.random.between(0, 3); count > 0; --count) add_any(restarts, second_field);
    for (const ReferenceFrame& entry : others())  // its frame_num would come round again
      if (age(entry, *slice_.sps, slice_.header.frame_num) >= slice_.sps->MaxFrameNum() - 2) release(entry);
    if (second_field) return follow_first_field();
    if (references_.MaxLongTermFrameIdx() >= 0 && w_.random.chance(25)) {
      make_room();
      add({.memory_management_control_operation = 6, .long_term_frame_idx = any_long_term_index()});
    } else if (!operations().empty() || w_.random.chance(10) ||
               std::ranges::none_of(others(), is_short_term)) {
      make_room();
      slice_.header.marking.adaptive_ref_pic_marking_mode_flag = true;
    }
  }

 private:
  static bool is_short_term(const ReferenceFrame& entry) { return entry.has_field(Marking::short_term); }
  std::vector<MarkingOperation>& operations() { return slice_.header.marking.operations; }
  int any_long_term_index() { return w_.random.between(0, references_.MaxLongTermFrameIdx()); }

  std::vector<ReferenceFrame> others() const {
    std::vector<ReferenceFrame> frames = references_.frames();
    std::erase_if(frames, [&](const ReferenceFrame& entry) { return entry.frame == current_; });
    return frames;
  }

  void add(const MarkingOperation& operation) {
    constexpr std::array kFeatures{"mmco-1", "mmco-2", "mmco-3", "mmco-4", "mmco-5", "mmco-6"};
    w_.note(kFeatures[operation.memory_management_control_operation - 1]);
    slice_.header.marking.adaptive_ref_pic_marking_mode_flag = true;
    operations().push_back(operation);
    references_.apply(operation, slice_, current_);
  }

  // The frame, or its fields, as the current picture numbers them. A frame cannot name a lone field.
  std::vector<References::Numbered> parts_of(const ReferenceFrame& entry) const {
    auto parts =
        references_.numbered(slice_, is_short_term(entry) ? Marking::short_term : Marking::long_term);
    std::erase_if(parts,
                  [&](const References::Numbered& part) { return part.picture.frame != entry.frame.get(); });
    return parts;
  }

  int difference_minus1(const References::Numbered& part) const {
    return slice_.CurrPicNum() - part.number - 1;
  }

  void release(const ReferenceFrame& entry, bool one_field = false) {
    for (const References::Numbered& part : parts_of(entry)) {
      add(part.picture.long_term ? MarkingOperation{2, 0, part.number}
                                 : MarkingOperation{1, difference_minus1(part)});
      if (one_field) return;
    }
  }

  void add_any(bool restarts, bool second_field) {
    const std::vector<ReferenceFrame> frames = others();
    // In a second field, operations on long-term indices could hit the first field.
    if (!second_field && !slice_.header.marking.has_operation(4) && w_.random.chance(40))
      return add({.memory_management_control_operation = 4,
                  .max_long_term_frame_idx_plus1 = w_.random.between(0, slice_.sps->max_num_ref_frames)});
    if (restarts || frames.empty()) return;
    const ReferenceFrame entry = w_.random.pick(frames);
    if (!second_field && entry.is(kFrame, Marking::short_term) && entry.frame->exists() &&
        references_.MaxLongTermFrameIdx() >= 0 && w_.random.chance(70)) {
      const int index = any_long_term_index();
      for (const References::Numbered& part : parts_of(entry)) add({3, difference_minus1(part), 0, index});
    } else {
      release(entry, is_short_term(entry) && w_.random.chance(25));
    }
  }

  void make_room() {
    std::vector<ReferenceFrame> frames = others();
    w_.random.shuffle(frames);
    for (const ReferenceFrame& entry : frames)
      if (std::ssize(references_.frames()) >= slice_.sps->max_num_ref_frames) release(entry);
  }

  // 7.4.3.3: a long-term first field needs a second one with the same index.
  void follow_first_field() {
    const auto first = std::ranges::find(references_.frames(), current_, &ReferenceFrame::frame);
    if (!is_short_term(*first))
      add({.memory_management_control_operation = 6, .long_term_frame_idx = first->LongTermFrameIdx});
  }

  Workshop& w_;
  Slice& slice_;
  std::shared_ptr<const Frame> current_;
  References references_;
};

}  // namespace

std::vector<References::Numbered> usable_references(const References& references, const Slice& slice) {
  std::vector<References::Numbered> pictures = references.numbered(slice, Marking::short_term);
  std::erase_if(pictures, [](const References::Numbered& entry) { return !entry.picture.frame->exists(); });
  for (const References::Numbered& entry : references.numbered(slice, Marking::long_term))
    pictures.push_back(entry);
  return pictures;
}

int largest_gap(const References& references, const Sps& sps, int frame_num) {
  int oldest = 0;
  int long_term = 0;
  for (const ReferenceFrame& entry : references.frames()) {
    oldest = std::max(oldest, age(entry, sps, frame_num));
    long_term += entry.has_field(Marking::long_term);
  }
  return long_term < sps.max_num_ref_frames ? std::max(sps.MaxFrameNum() - 4 - std::max(oldest, 1), 0) : 0;
}

void plan_lists(Workshop& w, const Decoder& decoder, Slice& slice) {
  SliceHeader& h = slice.header;
  const auto usable = usable_references(decoder.references(), slice);
  const RefPicLists initial =
      initial_ref_pic_lists(decoder.references(), slice, decoder.slice_context().poc[structure_of(slice)]);
  // 8.2.4.2.3 advises this. JM seems to keep the frames of a gap in a B slice's initial lists.
  const bool has_gap = std::ranges::any_of(
      decoder.references().frames(), [](const ReferenceFrame& entry) { return !entry.frame->exists(); });
  const int longest = h.field_pic_flag ? 32 : 16;
  const auto& defaults = slice.pps->num_ref_idx_default_active_minus1;
  const bool modifies = w.has("list-modification", 60);
  const int most = modifies ? longest : static_cast<int>(initial[0].size());
  h.num_ref_idx_active_override_flag = std::max(defaults[0], defaults[1]) >= most || w.random.chance(60);
  for (int X = 0; X < slice.list_count(); ++X) {
    ListSyntax& list = h.lists[X];
    const int present = static_cast<int>(initial[X].size());
    const int size = !h.num_ref_idx_active_override_flag ? defaults[X] + 1
                     : w.random.chance(50)               ? present
                                           : w.random.between(1, w.random.chance(15) ? most : present);
    list.num_ref_idx_active_minus1 = size - 1;
    // 7.4.3.1: no entry may stay empty.
    const bool replace_all =
        size > present || !initial[X][0].frame->exists() || (has_gap && slice.type() == SliceType::B);
    const int steps = replace_all ? size : modifies && w.random.chance(50) ? w.random.between(1, size) : 0;
    list.ref_pic_list_modification_flag = steps > 0;
    int picNumPred = slice.CurrPicNum();
    for (int i = 0; i < steps; ++i)
      list.modifications.push_back(step_to(w, slice, w.random.pick(usable), picNumPred));
    w.note("list-modification", steps > 0);
  }
}

void plan_marking(Workshop& w, const Decoder& decoder, Slice& slice, bool restarts) {
  DecRefPicMarking& marking = slice.header.marking;
  marking = {};
  if (slice.IdrPicFlag()) {
    marking.long_term_reference_flag =
        slice.sps->max_num_ref_frames > 0 && w.has("marking", 50) && w.random.chance(25);
  } else if (slice.is_reference()) {
    MarkingPlanner(w, decoder, slice).plan(restarts);
  }
  w.note("long-term",
         marking.long_term_reference_flag || marking.has_operation(3) || marking.has_operation(6));
}

}  // namespace bitexact::h264
