// The steps of residual_coding() for one 4x4 sub-block (7.3.8.11).
#pragma once

#include <array>
#include <cstdint>

#include "codec/cabac/binarisation.h"
#include "codec/hevc/syntax/scan.h"
#include "codec/hevc/syntax/syntax_state.h"

namespace bitexact::hevc {

struct TransformBlock {
  int log2TrafoSize = 2;
  int cIdx = 0;
  int scanIdx = kDiagonalScan;
  bool untransformed = false;  // transform_skip_flag or cu_transquant_bypass_flag
  bool may_hide_sign = false;
};

// A sender fills all of it first. For a filler each step adds its part. The arrays are in coding order.
struct SubBlock {
  int coded_signs() const { return count - sign_hidden; }
  // The signs that are coded, the first in the highest bit.
  bool negative(int k) const { return (signs >> (coded_signs() - 1 - k) & 1) != 0; }

  int i = 0;  // its place in the scan
  int xS = 0;
  int yS = 0;
  int prevCsbf = 0;
  unsigned significant = 0;  // a bit for each scan position; only a sender needs it
  int count = 0;
  std::array<int16_t, 17> n;
  std::array<int, 16> magnitude;
  std::array<int, 16> baseLevel;
  unsigned escapes = 0;  // a bit for each coefficient that has a coeff_abs_level_remaining
  uint32_t signs = 0;
  bool sign_hidden = false;
};

// 9.3.4.2.5: sigCtx before its offsets, by scanIdx, pattern and scan position. Patterns 0 to 3 are prevCsbf.
inline constexpr int kPattern4x4 = 4;
inline constexpr int kPatternSingle = 5;
inline constexpr auto kSigCtxPatterns = [] {
  constexpr std::array<uint8_t, 16> ctxIdxMap = {0, 1, 4, 5, 2, 3, 4, 5,
                                                 6, 6, 8, 8, 7, 7, 8, 8};  // Table 9-50
  std::array<std::array<std::array<uint8_t, 16>, 6>, 3> patterns{};
  for (int scanIdx = 0; scanIdx < 3; ++scanIdx) {
    for (int n = 0; n < 16; ++n) {
      const auto [xP, yP] = kScanOrder[2][scanIdx].position[n];
      patterns[scanIdx][0][n] = xP + yP == 0 ? 2 : xP + yP < 3 ? 1 : 0;
      patterns[scanIdx][1][n] = yP == 0 ? 2 : yP == 1 ? 1 : 0;
      patterns[scanIdx][2][n] = xP == 0 ? 2 : xP == 1 ? 1 : 0;
      patterns[scanIdx][3][n] = 2;
      patterns[scanIdx][kPattern4x4][n] = ctxIdxMap[4 * yP + xP];
    }
  }
  return patterns;
}();

// 9.3.4.2.5: ctxInc of sig_coeff_flag at each scan position of a sub-block.
class SigContexts {
 public:
  SigContexts(const TransformBlock& b, const SubBlock& sb, bool transform_skip_context_enabled_flag) {
    const bool luma = b.cIdx == 0;
    int pattern = sb.prevCsbf;
    const int first = luma ? 0 : 27;
    if (transform_skip_context_enabled_flag && b.untransformed) {
      pattern = kPatternSingle;
      offset_ = luma ? 42 : 43;
    } else if (b.log2TrafoSize == 2) {
      pattern = kPattern4x4;
      mapped_scan_ = &kScanOrder[2][b.scanIdx];
      offset_ = first;
    } else if (luma) {
      offset_ = (sb.i > 0 ? 3 : 0) + (b.log2TrafoSize > 3 ? 21 : b.scanIdx == kDiagonalScan ? 9 : 15);
    } else {
      offset_ = first + (b.log2TrafoSize > 3 ? 12 : 9);
    }
    pattern_ = kSigCtxPatterns[b.scanIdx][pattern].data();
    corner_ = sb.i == 0 && pattern != kPatternSingle ? first : offset_ + pattern_[0];
  }

  int at(int n) const {
    const int ctxInc = n > 0 ? offset_ + pattern_[n] : corner_;
    if (!probe::kOn || mapped_scan_ == nullptr) return ctxInc;
    const auto [xP, yP] = mapped_scan_->position[n];
    return offset_ + probe::Table<probe::kHevc, "ctxIdxMap", "i 0..14">::read(probe::kUnsigned,
                                                                              ctxInc - offset_, 4 * yP + xP);
  }
  // Hears each flag, coded or inferred. The standard's rule has no use for them.
  static void note(int /*n*/, bool /*significant*/) {}

 private:
  const Scan* mapped_scan_ = nullptr;
  const uint8_t* pattern_;
  int offset_;
  int corner_;
};

// `lastScanPos` is the place of the block's last coefficient, or 16 where it lies in a later sub-block.
template <class Coder, class Contexts>
[[gnu::always_inline]] inline void significance_map(Coder& c, SubBlock& sb, int lastScanPos,
                                                    bool inferSbDcSigCoeffFlag, Contexts& contexts) {
  int count = 0;
  const auto add = [&](int n, bool significant) {
    contexts.note(n, significant);
    sb.n[count] = static_cast<int16_t>(n);
    count += significant;
  };
  const auto code = [&](int n) __attribute__((always_inline)) {
    bool significant = (sb.significant >> n & 1) != 0;
    c.ae_flag("sig_coeff_flag", significant, ctx::sig_coeff_flag + contexts.at(n));
    add(n, significant);
  };
  if (lastScanPos < 16) add(lastScanPos, true);
  for (int n = lastScanPos - 1; n > 0; --n) code(n);
  if (inferSbDcSigCoeffFlag && count == 0)
    add(0, true);
  else if (lastScanPos > 0)
    code(0);
  sb.count = count;
}

// With 9.3.4.2.6 and 9.3.4.2.7. `greater1Ctx` carries over from the sub-block before, and starts at 1.
template <class Coder>
[[gnu::always_inline]] inline void greater_flags(Coder& c, const TransformBlock& b, SubBlock& sb,
                                                 int& greater1Ctx) {
  const int ctxSet = (b.cIdx > 0 ? 4 : sb.i > 0 ? 2 : 0) + (greater1Ctx == 0);
  greater1Ctx = 1;
  unsigned greater1 = 0;
  const int flagged = std::min(sb.count, 8);
  for (int k = 0; k < flagged; ++k) {
    bool flag = !Coder::kFills && sb.magnitude[k] > 1;
    c.ae_flag({"coeff_abs_level_greater1_flag", sb.n[k]}, flag,
              ctx::coeff_abs_level_greater1_flag + 4 * ctxSet + greater1Ctx);
    greater1 |= unsigned{flag} << k;
    sb.baseLevel[k] = 1 + flag;
    greater1Ctx = flag ? 0 : greater1Ctx + (greater1Ctx == 1 || greater1Ctx == 2);
  }
  for (int k = flagged; k < sb.count; ++k) sb.baseLevel[k] = 1;
  sb.escapes = greater1 | ((1U << sb.count) - (1U << flagged));
  if (greater1 == 0) return;
  const int k = std::countr_zero(greater1);
  bool flag = !Coder::kFills && sb.magnitude[k] > 2;
  c.ae_flag({"coeff_abs_level_greater2_flag", sb.n[k]}, flag, ctx::coeff_abs_level_greater2_flag + ctxSet);
  sb.baseLevel[k] += flag;
  sb.escapes ^= unsigned{!flag} << k;
}

// 9.3.4.3.6. Bypass bins leave the range alone, so aligning again before a context-coded bin does nothing.
template <class Coder>
void align_before_bypass(TreeSyntax<Coder>& s, const SubBlock& sb) {
  if (s.sps.range.cabac_bypass_alignment_enabled_flag && sb.escapes != 0) s.c.align_bypass();
}

template <class Coder>
[[gnu::always_inline]] inline void bypass_signs(TreeSyntax<Coder>& s, SubBlock& sb) {
  align_before_bypass(s, sb);
  s.c.ae_bypass_flags("coeff_sign_flag", sb.coded_signs(), sb.signs);
}

// 9.3.3.4
template <class Coder>
int limited_exp_golomb(Coder& c, int value, int riceParam, int log2TransformRange) {
  const int longest = 28 - log2TransformRange;
  int length = 0;
  while (length < longest && c.bypass(value >> riceParam > (2 << length) - 2)) ++length;
  const int base = ((1 << length) - 1) << riceParam;
  return base + static_cast<int>(
                    c.bypass_bits(length == longest ? log2TransformRange : length + riceParam, value - base));
}

// 9.3.3.11
template <class Coder>
[[gnu::always_inline]] inline void remaining_levels(TreeSyntax<Coder>& s, const TransformBlock& b,
                                                    SubBlock& sb) {
  if constexpr (Coder::kFills) sb.magnitude = sb.baseLevel;
  if (sb.escapes == 0) return;
  Coder& c = s.c;
  align_before_bypass(s, sb);
  const SpsRangeExtension& tools = s.sps.range;
  const int log2TransformRange = s.sps.log2TransformRange(b.cIdx);
  int& StatCoeff = s.state.entropy.StatCoeff[2 * (b.cIdx == 0) + b.untransformed];
  int cRiceParam = StatCoeff / 4;
  for (unsigned rest = sb.escapes; rest != 0; rest &= rest - 1) {
    const int k = std::countr_zero(rest);
    int remaining = sb.magnitude[k] - sb.baseLevel[k];
    c.element(
        {"coeff_abs_level_remaining", sb.n[k]}, remaining, {0, (1 << log2TransformRange) - sb.baseLevel[k]},
        [&](int v) {
          const int prefix = bypass_truncated_unary(c, v >> cRiceParam, 4);
          probe::Modes<probe::kHevc, "coeff_abs_level_remaining", "cRiceParam 0..8", "prefix 0..4">::reach(
              cRiceParam, prefix);
          const int base = prefix << cRiceParam;
          if (prefix < 4) return base + static_cast<int>(c.bypass_bits(cRiceParam, v - base));
          if (tools.extended_precision_processing_flag)
            return base + limited_exp_golomb(c, v - base, cRiceParam + 1, log2TransformRange);
          return base + bypass_exp_golomb(c, v - base, cRiceParam + 1);
        });
    sb.magnitude[k] = sb.baseLevel[k] + remaining;
    const bool persistent = tools.persistent_rice_adaptation_enabled_flag;
    if (persistent && rest == sb.escapes) {
      if (remaining >= 3 << cRiceParam)
        ++StatCoeff;
      else if (2 * remaining < 1 << cRiceParam && StatCoeff > 0)
        --StatCoeff;
    }
    cRiceParam += sb.magnitude[k] > 3 << cRiceParam && (persistent || cRiceParam < 4);
  }
}

// The steps that a variant may replace.
struct StandardSteps {
  template <class Coder, class Use>
  [[gnu::always_inline]] static void with_sig_contexts(TreeSyntax<Coder>& s, const TransformBlock& b,
                                                       const SubBlock& sb, Use use) {
    use(SigContexts(b, sb, s.sps.range.transform_skip_context_enabled_flag));
  }

  template <class Coder>
  [[gnu::always_inline]] static void signs_and_remainders(TreeSyntax<Coder>& s, const TransformBlock& b,
                                                          SubBlock& sb) {
    bypass_signs(s, sb);
    remaining_levels(s, b, sb);
  }
};

}  // namespace bitexact::hevc
