// sig-template-full: the context of sig_coeff_flag counts the significant coefficients to the right and
// below.
#pragma once

#include <array>
#include <cstdint>

#include "codec/hevc/variants/sig_rule.h"

namespace bitexact::hevc {

// The flags of a block so far: a bit for each column, with two empty rows below the largest block.
using SignificantRows = std::array<uint64_t, 34>;

class SigTemplateFull : public SigRule {
 public:
  SigTemplateFull(const TransformBlock& b, const SubBlock& sb, SignificantRows& rows)
      : SigRule(b, sb), rows_(rows) {}

  int at(int n) const {
    const auto [x, y] = position(n);
    const uint64_t row = rows_[y] >> x;
    const uint64_t next = rows_[y + 1] >> x;
    // The hole: there the flag below is the one coded just before, which would hold up a pipeline.
    const bool hole = ((x & 3) == 0 && (y & 3) == 0) || ((x & 3) == 3 && (y & 3) == 2);
    const auto count = (row >> 1 & 1) + (row >> 2 & 1) + (next >> 1 & 1) + (rows_[y + 2] >> x & 1) +
                       (next & uint64_t{!hole});
    return ctxInc(n, (std::min(static_cast<int>(count), 4) + 1) >> 1);
  }

  void note(int n, bool significant) {
    const auto [x, y] = position(n);
    rows_[y] |= uint64_t{significant} << x;
  }

 private:
  SignificantRows& rows_;
};

}  // namespace bitexact::hevc
