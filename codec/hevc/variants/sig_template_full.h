// sig-template-full: the context of sig_coeff_flag counts the significant coefficients to the right and
// below.
#pragma once

#include <array>
#include <cstdint>

#include "codec/hevc/variants/sig_rule.h"

namespace bitexact::hevc {

// The flags of a block so far: by yS and xS, a bit for each scan position. The last row and column stay
// empty.
using SignificantSubBlocks = std::array<std::array<uint16_t, 9>, 9>;

// A count for each scan position of a sub-block, in four bits each.
using TemplateCounts = uint64_t;

// What a significant coefficient at (x, y), from the corner of a sub-block, adds to its counts.
constexpr TemplateCounts template_counts_of(int x, int y) {
  TemplateCounts counts = 0;
  for (int n = 0; n < 16; ++n) {
    const auto [xP, yP] = kScanOrder[2][kDiagonalScan].position[n];
    const int dx = x - xP;
    const int dy = y - yP;
    // The hole: there the flag below is the one coded just before, which would hold up a pipeline.
    const bool hole = dx == 0 && dy == 1 && (n == 0 || n == 14);
    if (dx >= 0 && dy >= 0 && dx + dy >= 1 && dx + dy <= 2 && !hole) counts += uint64_t{1} << 4 * n;
  }
  return counts;
}

// The same for the flags of this sub-block, the one to its right and the one below, four scan positions at a
// time.
inline constexpr auto kTemplateCounts = [] {
  std::array<std::array<std::array<TemplateCounts, 16>, 4>, 3> table{};
  for (int which = 0; which < 3; ++which) {
    for (int n = 0; n < 16; ++n) {
      const auto [xP, yP] = kScanOrder[2][kDiagonalScan].position[n];
      const TemplateCounts counts = template_counts_of(xP + 4 * (which == 1), yP + 4 * (which == 2));
      for (int flags = 0; flags < 16; ++flags) table[which][n / 4][flags] += counts * (flags >> n % 4 & 1);
    }
  }
  return table;
}();

class SigTemplateFull : public SigRule {
 public:
  SigTemplateFull(const TransformBlock& b, const SubBlock& sb, SignificantSubBlocks& all)
      : SigRule(b, sb), own_(all[sb.yS][sb.xS]) {
    constexpr TemplateCounts kOfCorner = template_counts_of(4, 4);
    counts_ = kOfCorner * (all[sb.yS + 1][sb.xS + 1] & 1);
    for (int i = 0; i < 4; ++i)
      counts_ += kTemplateCounts[1][i][all[sb.yS][sb.xS + 1] >> 4 * i & 15] +
                 kTemplateCounts[2][i][all[sb.yS + 1][sb.xS] >> 4 * i & 15];
  }

  int at(int n) const { return ctxInc(n, (std::min(static_cast<int>(counts_ >> 4 * n & 15), 4) + 1) >> 1); }

  // Thanks to the hole, a flag need not be counted before the next but one.
  void note(int n, bool significant) {
    counts_ += pending_;
    pending_ = kTemplateCounts[0][n >> 2][significant << (n & 3)];
    own_ |= significant << n;
  }

 private:
  uint16_t& own_;
  TemplateCounts counts_;
  TemplateCounts pending_ = 0;
};

}  // namespace bitexact::hevc
