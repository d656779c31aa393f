#include "codec/h264/decode/references.h"

#include <algorithm>

namespace bitexact::h264 {

int ReferenceFrame::frame_number(const Slice& slice, Marking kind) const {
  if (kind == Marking::long_term) return LongTermFrameIdx;
  return frame->FrameNum - (frame->FrameNum > slice.header.frame_num ? slice.sps->MaxFrameNum() : 0);
}

bool References::holds(const Frame* frame) const {
  return std::ranges::any_of(frames_,
                             [&](const ReferenceFrame& entry) { return entry.frame.get() == frame; });
}

std::vector<References::Numbered> References::numbered(const Slice& slice, Marking kind) const {
  const Structure current = structure_of(slice);
  std::vector<Numbered> pictures;
  for (const ReferenceFrame& entry : frames_) {
    const int number = entry.frame_number(slice, kind);
    for (const Structure structure : {kTopField, kBottomField, kFrame})
      if ((structure == kFrame) == (current == kFrame) && entry.is(structure, kind))
        pictures.push_back({current == kFrame ? number : 2 * number + (structure == current),
                            {entry.frame.get(), structure, kind == Marking::long_term}});
  }
  return pictures;
}

RefPicture References::find(const Slice& slice, Marking kind, int number) const {
  for (const Numbered& entry : numbered(slice, kind))
    if (entry.number == number) return entry.picture;
  return {};
}

void References::add(const std::shared_ptr<const Frame>& frame) {
  if (!holds(frame.get())) frames_.push_back({frame});
}

void References::drop_unused() {
  std::erase_if(frames_, [](const ReferenceFrame& entry) { return entry.is(kFrame, Marking::unused); });
}

void References::set(const Frame* frame, Structure structure, Marking marking) {
  for (ReferenceFrame& entry : frames_)
    for (int parity = 0; parity < 2; ++parity)
      if (entry.frame.get() == frame && covers(structure, parity)) entry.marking[parity] = marking;
  drop_unused();
}

template <class Condition>
void References::release_long_term(Condition condition) {
  for (ReferenceFrame& entry : frames_)
    if (condition(entry)) std::ranges::replace(entry.marking, Marking::long_term, Marking::unused);
  drop_unused();
}

// 8.2.5.4.3 and 8.2.5.4.6
void References::set_long_term(const Frame* frame, Structure structure, int long_term_frame_idx) {
  for (ReferenceFrame& entry : frames_)
    if (entry.frame.get() == frame) entry.LongTermFrameIdx = long_term_frame_idx;
  set(frame, structure, Marking::long_term);
  release_long_term([&](const ReferenceFrame& entry) {
    return entry.LongTermFrameIdx == long_term_frame_idx && entry.frame.get() != frame;
  });
}

bool References::apply(const MarkingOperation& operation, const Slice& slice,
                       const std::shared_ptr<const Frame>& current) {
  const int kind = operation.memory_management_control_operation;
  if (kind == 4) {
    MaxLongTermFrameIdx_ = operation.max_long_term_frame_idx_plus1 - 1;
    release_long_term(
        [&](const ReferenceFrame& entry) { return entry.LongTermFrameIdx > MaxLongTermFrameIdx_; });
  } else if (kind == 5) {
    *this = {};
  } else if (kind == 6) {
    add(current);
    set_long_term(current.get(), structure_of(slice), operation.long_term_frame_idx);
  } else {
    const int picNumX = slice.CurrPicNum() - (operation.difference_of_pic_nums_minus1 + 1);
    const RefPicture named = kind == 2 ? find(slice, Marking::long_term, operation.long_term_pic_num)
                                       : find(slice, Marking::short_term, picNumX);
    if (named.frame == nullptr) return false;
    if (kind == 3)
      set_long_term(named.frame, named.structure, operation.long_term_frame_idx);
    else
      set(named.frame, named.structure, Marking::unused);
  }
  return true;
}

// 8.2.5.3
void References::sliding_window(const Slice& slice) {
  while (std::ssize(frames_) >= std::max(slice.sps->max_num_ref_frames, 1)) {
    const auto oldest = std::ranges::min_element(frames_, {}, [&](const ReferenceFrame& entry) {
      return std::pair(!entry.has_field(Marking::short_term), entry.frame_number(slice, Marking::short_term));
    });
    if (!oldest->has_field(Marking::short_term))
      invalid("8.2.5.3", "the sliding window is full of long-term reference frames");
    frames_.erase(oldest);
  }
}

void References::mark(const Slice& slice, const std::shared_ptr<const Frame>& current, bool partial,
                      Diagnostics& diagnostics) {
  const DecRefPicMarking& marking = slice.header.marking;
  if (slice.IdrPicFlag())
    *this = {};
  else if (!marking.adaptive_ref_pic_marking_mode_flag && !holds(current.get()))
    sliding_window(slice);
  for (const MarkingOperation& operation : marking.operations) {
    const int kind = operation.memory_management_control_operation;
    if ((kind == 3 || kind == 6) && operation.long_term_frame_idx > MaxLongTermFrameIdx_ && !partial)
      diagnostics.lapse("7.4.3.3", "long_term_frame_idx is {}, past MaxLongTermFrameIdx",
                        operation.long_term_frame_idx);
    const int picNumX = slice.CurrPicNum() - (operation.difference_of_pic_nums_minus1 + 1);
    if (const Frame* named = kind == 3 ? find(slice, Marking::short_term, picNumX).frame : nullptr;
        named && !named->exists())
      diagnostics.lapse("8.2.5.2", "a frame that a gap in frame_num left out becomes a long-term frame");
    if (!apply(operation, slice, current) && !partial)
      diagnostics.lapse("7.4.3.3", "memory_management_control_operation {} names no reference picture", kind);
  }
  if (!marking.has_operation(6)) {
    add(current);
    set(current.get(), structure_of(slice),
        marking.long_term_reference_flag ? Marking::long_term : Marking::short_term);
  }
  if (!holds(current.get())) diagnostics.lapse("7.4.3.3", "a picture marks itself as unused for reference");
  for (const ReferenceFrame& entry : frames_)
    if (entry.has_field(Marking::short_term) && entry.has_field(Marking::long_term))
      diagnostics.lapse("7.4.3.3",
                        "one field of a frame is left as a short-term and one as a long-term picture");
  if (marking.long_term_reference_flag) MaxLongTermFrameIdx_ = 0;
  const Clause clause(diagnostics, "8.2.5.1");
  const Range allowed{0, std::max(slice.sps->max_num_ref_frames, 1)};
  diagnostics.check("the number of reference frames", std::ssize(frames_),
                    frames_.size() <= 16 ? harmless(allowed) : allowed);
}

}  // namespace bitexact::h264
