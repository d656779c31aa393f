// What the three sig- variants share. Each stands in for SigContexts in 16x16 and 32x32 blocks, and differs
// from the others only in which of three contexts it picks.
#pragma once

#include "codec/hevc/syntax/sub_block.h"

namespace bitexact::hevc {

class SigRule {
 public:
  static bool applies(const TransformBlock& b, bool transform_skip_context_enabled_flag) {
    return b.log2TrafoSize >= 4 && !(transform_skip_context_enabled_flag && b.untransformed);
  }

 protected:
  SigRule(const TransformBlock& b, const SubBlock& sb)
      : first_(b.cIdx > 0  ? 39
               : sb.i == 0 ? 21
                           : 24),
        corner_(sb.i > 0     ? -1
                : b.cIdx > 0 ? 27
                             : 0) {}

  int ctxInc(int n, int choice) const { return n == 0 && corner_ >= 0 ? corner_ : first_ + choice; }

 private:
  int first_;
  int corner_;  // the context of the block's first coefficient, if this sub-block has it
};

}  // namespace bitexact::hevc
