// Motion vectors and reference indices (8.4.1). They go into the macroblock's DecodedMb.
#pragma once

#include "codec/h264/decode/context.h"

namespace bitexact::h264 {

// The motion of a block in one list, before its range is checked.
struct Motion {
  bool still() const { return refIdx == 0 && x == 0 && y == 0; }

  int refIdx = -1;
  int x = 0;
  int y = 0;
};

// 8.4.1.3.2: the neighbours A, B and C of an area, as its macroblock counts rows and reference indices.
struct MotionNeighbours {
  MotionNeighbours(const MbContext& at, int X, const Rect& of);
  // 8.4.1.3. The partitions before the area must have had their motion set.
  Motion predict(int refIdx) const;

  Rect area;
  Motion a, b, c;
  bool has_a = false, has_b = false, has_c = false;
};

// Gives an area its motion in list X.
void set_motion(const MbContext& at, int X, const Rect& area, const Motion& motion);

// 8.4.1.1
Motion p_skip_motion(const MbContext& at);

// Sets the motion of every block of an inter macroblock.
void derive_motion(const MbContext& at, const Macroblock& mb);

}  // namespace bitexact::h264
