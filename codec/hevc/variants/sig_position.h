// sig-position: the context of sig_coeff_flag follows from the place in the sub-block, and from the
// coded_sub_block_flags to the right and below.
#pragma once

#include "codec/hevc/variants/sig_rule.h"

namespace bitexact::hevc {

// By prevCsbf and scan position. Blocks this large are always scanned diagonally.
inline constexpr auto kChoiceByPosition = [] {
  std::array<std::array<uint8_t, 16>, 4> choices{};
  for (int n = 0; n < 16; ++n) {
    const auto [X, Y] = kScanOrder[2][kDiagonalScan].position[n];
    choices[0][n] = X + Y <= 2;
    choices[1][n] = Y <= 1;
    choices[2][n] = X <= 1;
    choices[3][n] = 1 + (X + Y <= 4);
  }
  return choices;
}();

class SigPosition : public SigRule {
 public:
  SigPosition(const TransformBlock& b, const SubBlock& sb)
      : SigRule(b, sb), choices_(kChoiceByPosition[sb.prevCsbf].data()) {}

  int at(int n) const { return ctxInc(n, choices_[n]); }
  static void note(int /*n*/, bool /*significant*/) {}

 private:
  const uint8_t* choices_;
};

}  // namespace bitexact::hevc
