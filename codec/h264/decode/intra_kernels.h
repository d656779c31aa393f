// The sample arithmetic of intra prediction (8.3). A kernel reads the samples around its block.
#pragma once

#include "codec/picture/picture.h"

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
  bool allows(IntraMode mode) const;

  bool upper_left = false;  // the two halves of the column, which can differ in an MBAFF frame
  bool lower_left = false;
  bool corner = false;
  bool above = false;
  bool above_right = false;
};

// The border must allow the mode.
template <class Sample>
struct IntraKernels {
  // 8.3.1.2 and 8.3.2.2
  static void predict_nxn(const Plane<Sample>& block, IntraMode mode, const IntraBorder& border,
                          int bit_depth);
  // 8.3.3 and 8.3.4
  static void predict_whole(const Plane<Sample>& block, IntraMode mode, const IntraBorder& border,
                            int bit_depth);
};

}  // namespace bitexact::h264
