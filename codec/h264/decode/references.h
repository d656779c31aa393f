// The reference pictures, their numbers (8.2.4.1) and their marking (8.2.5).
#pragma once

#include <memory>
#include <vector>

#include "codec/h264/decode/frame.h"

namespace bitexact::h264 {

enum class Marking : uint8_t { unused, short_term, long_term };

struct ReferenceFrame {
  // A frame has a marking if both its fields have it.
  bool is(Structure structure, Marking wanted) const {
    return structure == kFrame ? marking[0] == wanted && marking[1] == wanted : marking[structure] == wanted;
  }
  bool has_field(Marking wanted) const { return marking[0] == wanted || marking[1] == wanted; }
  // FrameNumWrap or LongTermFrameIdx, as `slice` sees it.
  int frame_number(const Slice& slice, Marking kind) const;

  std::shared_ptr<const Frame> frame;
  std::array<Marking, 2> marking{};
  int LongTermFrameIdx = 0;
};

// A value, so that the effect of an operation can be tried on a copy.
class References {
 public:
  struct Numbered {
    int number;  // PicNum or LongTermPicNum
    RefPicture picture;
  };

  // Those with a field that is used for reference.
  const std::vector<ReferenceFrame>& frames() const { return frames_; }
  bool holds(const Frame* frame) const;
  int MaxLongTermFrameIdx() const { return MaxLongTermFrameIdx_; }  // -1 for no long-term frame indices

  // The frames, or the fields if `slice` is of a field, that have a marking.
  std::vector<Numbered> numbered(const Slice& slice, Marking kind) const;
  // "No reference picture" where none has the number.
  RefPicture find(const Slice& slice, Marking kind, int number) const;

  // 8.2.5.1, after the picture of `slice` has been decoded into `current`. In a stream that was entered after
  // its start (`partial`), operations may name pictures that we never saw.
  void mark(const Slice& slice, const std::shared_ptr<const Frame>& current, bool partial,
            Diagnostics& diagnostics);
  // 8.2.5.4. Returns false if the picture that it names is absent.
  bool apply(const MarkingOperation& operation, const Slice& slice,
             const std::shared_ptr<const Frame>& current);

 private:
  void sliding_window(const Slice& slice);
  void set(const Frame* frame, Structure structure, Marking marking);
  void set_long_term(const Frame* frame, Structure structure, int long_term_frame_idx);
  template <class Condition>
  void release_long_term(Condition condition);
  void add(const std::shared_ptr<const Frame>& frame);
  void drop_unused();

  std::vector<ReferenceFrame> frames_;
  int MaxLongTermFrameIdx_ = -1;
};

}  // namespace bitexact::h264
