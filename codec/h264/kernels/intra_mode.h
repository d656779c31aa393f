// The modes of intra prediction, and the neighbours that each needs (8.3).
#pragma once

#include <cstdint>

namespace bitexact::h264 {

// The first nine have the values of Tables 8-2 and 8-3.
enum class IntraMode : uint8_t {
  vertical,
  horizontal,
  dc,
  diagonal_down_left,
  diagonal_down_right,
  vertical_right,
  horizontal_down,
  vertical_left,
  horizontal_up,
  plane,
};

// Which samples around a block are available for intra prediction.
struct IntraBorder {
  bool left() const { return upper_left && lower_left; }
  bool allows(IntraMode mode) const {
    // A bit for each mode.
    constexpr unsigned kNeedAbove = 0b10'1111'1001;
    constexpr unsigned kNeedLeft = 0b11'0111'0010;
    const unsigned barred =
        (above ? 0 : kNeedAbove) | (left() ? 0 : kNeedLeft) | (corner ? 0 : kNeedAbove & kNeedLeft);
    return (barred >> static_cast<int>(mode) & 1) == 0;
  }

  bool upper_left = false;  // the two halves of the column, which can differ in an MBAFF frame
  bool lower_left = false;
  bool corner = false;
  bool above = false;
  bool above_right = false;
};

}  // namespace bitexact::h264
