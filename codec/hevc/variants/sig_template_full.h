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

// The same by scan position, for this sub-block,
inline constexpr auto kOwnCounts = [] {
  std::array<TemplateCounts, 16> table{};
  for (int n = 0; n < 16; ++n) {
    const auto [xP, yP] = kScanOrder[2][kDiagonalScan].position[n];
    table[n] = template_counts_of(xP, yP);
  }
  return table;
}();

// and for the flags of the one to its right and the one below, four scan positions at a time.
inline constexpr auto kNeighbourCounts = [] {
  std::array<std::array<std::array<TemplateCounts, 16>, 4>, 2> table{};
  for (int below = 0; below < 2; ++below) {
    for (int n = 0; n < 16; ++n) {
      const auto [xP, yP] = kScanOrder[2][kDiagonalScan].position[n];
      const TemplateCounts counts = template_counts_of(xP + 4 * (1 - below), yP + 4 * below);
      for (int flags = 0; flags < 16; ++flags) table[below][n / 4][flags] += counts * (flags >> n % 4 & 1);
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
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i)
      counts_ += kNeighbourCounts[0][i][all[sb.yS][sb.xS + 1] >> 4 * i & 15] +
                 kNeighbourCounts[1][i][all[sb.yS + 1][sb.xS] >> 4 * i & 15];
  }

  int at(int n) const { return ctxInc(n, choices_ >> 4 * (counts_ >> 4 * n & 7) & 3); }

  // Thanks to the hole, a flag need not be counted before the next but one.
  void note(int n, bool significant) {
    counts_ += pending_;
    pending_ = kOwnCounts[n] & -uint64_t{significant};
    flags_ |= unsigned{significant} << n;
    own_ = static_cast<uint16_t>(flags_);
  }

 protected:
  int choices_ = 0x222110;  // a digit for each count, from the right

 private:
  uint16_t& own_;
  unsigned flags_ = 0;
  TemplateCounts counts_;
  TemplateCounts pending_ = 0;
};

}  // namespace bitexact::hevc
