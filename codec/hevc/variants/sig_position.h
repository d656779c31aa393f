// sig-position: the context of sig_coeff_flag follows from the place in the sub-block, and from the
// coded_sub_block_flags to the right and below.
#pragma once

#include "codec/hevc/variants/sig_rule.h"

namespace bitexact::hevc {

class SigPosition : public SigRule {
 public:
  SigPosition(const TransformBlock& b, const SubBlock& sb) : SigRule(b, sb), prevCsbf_(sb.prevCsbf) {}

  int at(int n) const {
    const auto [X, Y] = kScanOrder[2][kDiagonalScan].position[n];
    switch (prevCsbf_) {
      case 0: return ctxInc(n, X + Y <= 2);
      case 1: return ctxInc(n, Y <= 1);
      case 2: return ctxInc(n, X <= 1);
      default: return ctxInc(n, 1 + (X + Y <= 4));
    }
  }

  static void note(int /*n*/, bool /*significant*/) {}

 private:
  int prevCsbf_;
};

}  // namespace bitexact::hevc
