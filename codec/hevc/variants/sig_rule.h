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
  SigRule(const TransformBlock& b, const SubBlock& sb) : xS_(sb.xS), yS_(sb.yS), luma_(b.cIdx == 0) {}

  int far() const { return xS_ + yS_; }

  // In the block. Blocks this large are always scanned diagonally.
  std::pair<int, int> position(int n) const {
    const ScanPosition within = kScanOrder[2][kDiagonalScan].position[n];
    return {4 * xS_ + within.x, 4 * yS_ + within.y};
  }

  int ctxInc(int n, int choice) const {
    if (n == 0 && far() == 0) return luma_ ? 0 : 27;
    return choice + (!luma_ ? 39 : far() == 0 ? 21 : 24);
  }

 private:
  int xS_;
  int yS_;
  bool luma_;
};

}  // namespace bitexact::hevc
