// The neighbours of a macroblock (6.4.8 to 6.4.12), found once for all its blocks.
#pragma once

#include <initializer_list>

namespace bitexact::h264 {

// Where a macroblock lies in its picture, which is a frame or a field.
struct MbPosition {
  MbPosition() = default;
  MbPosition(int mb_address, int PicWidthInMbs, bool MbaffFrameFlag)
      : address(mb_address),
        width(PicWidthInMbs),
        mbaff(MbaffFrameFlag),
        bottom(mbaff && address % 2 == 1),
        x((address >> mbaff) % width),
        y((address >> mbaff) / width) {}

  int address = 0;
  int width = 0;
  bool mbaff = false;
  bool bottom = false;  // of a macroblock pair
  int x = 0;
  int y = 0;  // in an MBAFF frame, counts pairs
};

// `Info` is what the user keeps of each macroblock. It has `field`, for mb_field_decoding_flag, and a static
// `kUnavailable`, which stands for a neighbour that is not available.
template <class Info>
class Neighbours {
 public:
  struct Row {
    const Info* mb;
    int y;  // yW, in samples
  };

  // `mbs` are the picture's, by address. `available` is asked about those that lie inside it.
  template <class Available>
  void find(const Info* mbs, const MbPosition& at, bool field, Available available) {
    const int unit = at.mbaff ? 2 : 1;
    const auto offset = [&](bool inside, int units) {
      const Info* mb = inside ? &mbs[at.address - at.bottom + unit * units] : nullptr;
      return inside && available(*mb) ? mb : &Info::kUnavailable;
    };
    left_unit = offset(at.x > 0, -1);
    above_unit = offset(at.y > 0, -at.width);
    left_ = left_unit;
    above = above_unit;
    above_right = offset(at.y > 0 && at.x + 1 < at.width, 1 - at.width);
    above_left_ = {offset(at.y > 0 && at.x > 0, -1 - at.width), 15};
    mixed_left_ = false;
    if (at.mbaff) choose_within_pairs(&mbs[at.address], at.bottom, field);
  }

  // The row to the left of row `y` of a component that is `height` samples high.
  Row left(int y, int height = 16) const {
    if (!mixed_left_) [[likely]]
      return {left_, y};
    const int row_in_pair = field_ ? 2 * y + bottom_ : y + (bottom_ ? height : 0);
    if (field_) return {left_unit + row_in_pair / height, row_in_pair % height};
    return {left_unit + row_in_pair % 2, row_in_pair / 2};
  }
  // The luma row to the left of the row above row `y`.
  Row above_left(int y = 0) const { return y == 0 ? above_left_ : left(y - 1); }
  // Whether one of this pair and the pair to its left is a field pair, and the other a frame pair.
  bool mixed_left() const { return mixed_left_; }

  const Info* above = nullptr;
  const Info* above_right = nullptr;
  // The neighbouring macroblocks, or in an MBAFF frame the top macroblocks of the neighbouring pairs.
  const Info* left_unit = nullptr;
  const Info* above_unit = nullptr;

 private:
  static bool present(const Info* mb) { return mb != &Info::kUnavailable; }

  // Table 6-4, which comes down to taking the macroblock that holds the adjacent row of the same field or
  // frame.
  void choose_within_pairs(const Info* current, bool bottom, bool field) {
    field_ = field;
    bottom_ = bottom;
    mixed_left_ = present(left_unit) && left_unit->field != field;
    if (present(left_unit)) left_ = left_unit + bottom;
    if (bottom && !field) {
      above = current - 1;
      above_right = &Info::kUnavailable;
      above_left_ = mixed_left_ ? left(-1) : Row{left_unit, 15};
      return;
    }
    for (const Info** pair : {&above, &above_right, &above_left_.mb})
      if (present(*pair) && !(field && !bottom && (*pair)->field)) ++*pair;
  }

  const Info* left_ = nullptr;
  Row above_left_{};
  bool mixed_left_ = false;
  bool field_ = false;
  bool bottom_ = false;
};

}  // namespace bitexact::h264
