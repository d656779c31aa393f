// residual_coding() (7.3.8.11). Records hold levels, as each block of levels has only one spelling.
#pragma once

#include <cstdlib>
#include <span>
#include <utility>

#include "codec/hevc/syntax/sub_block.h"
#include "codec/hevc/variants/variant_steps.h"

namespace bitexact::hevc {

// 7.4.9.11 and the conditions of 7.3.8.11. `predModeIntra` counts only in an intra coding unit.
inline TransformBlock describe_block(const Sps& sps, const Pps& pps, const CodingUnit& cu,
                                     const ResidualBlock& block, int log2TrafoSize, int cIdx,
                                     int predModeIntra) {
  TransformBlock b{log2TrafoSize, cIdx};
  if (cu.intra() &&
      (log2TrafoSize == 2 || (log2TrafoSize == 3 && (cIdx == 0 || sps.ChromaArrayType() == 3)))) {
    if (predModeIntra >= 6 && predModeIntra <= 14) b.scanIdx = kVerticalScan;
    if (predModeIntra >= 22 && predModeIntra <= 30) b.scanIdx = kHorizontalScan;
  }
  b.untransformed = block.transform_skip_flag || cu.cu_transquant_bypass_flag;
  const bool implicit_rdpcm = cu.intra() && sps.range.implicit_rdpcm_enabled_flag &&
                              block.transform_skip_flag &&
                              (predModeIntra == kIntraHorizontal || predModeIntra == kIntraVertical);
  b.may_hide_sign = pps.sign_data_hiding_enabled_flag && !cu.cu_transquant_bypass_flag && !implicit_rdpcm &&
                    !block.explicit_rdpcm_flag;
  return b;
}

// The coefficient at a place in a block's scan.
inline Coefficient coefficient_at(const TransformBlock& b, int scan_position, int level) {
  const auto read = [&](int log2BlockSize, int use, int sPos) {
    const auto [x, y] = kScanOrder[log2BlockSize][b.scanIdx].position[sPos];
    const probe::Values inside{0, (1 << log2BlockSize) - 1};
    return ScanPosition{static_cast<uint8_t>(ScanProbe::read(inside, x, use, b.scanIdx, sPos, 0)),
                        static_cast<uint8_t>(ScanProbe::read(inside, y, use, b.scanIdx, sPos, 1))};
  };
  const int log2 = b.log2TrafoSize - 2;
  const ScanPosition sub_block = read(log2, log2 > 0 ? log2 : -1, scan_position >> 4);
  const ScanPosition within = read(2, 0, scan_position & 15);
  return {static_cast<uint16_t>(scan_position), static_cast<uint8_t>(4 * sub_block.x + within.x),
          static_cast<uint8_t>(4 * sub_block.y + within.y), level};
}

// With 9.3.4.2.3. Returns the place of (x, y) in the scan.
template <class Coder>
int last_significant_position(Coder& c, const TransformBlock& b, int x, int y) {
  const int log2 = b.log2TrafoSize;
  const int ctxOffset = b.cIdx == 0 ? 3 * (log2 - 2) + ((log2 - 1) >> 2) : 15;
  const int ctxShift = b.cIdx == 0 ? (log2 + 1) >> 2 : log2 - 2;
  const auto prefix_of = [&](const char* name, int position, int contexts) {
    int prefix =
        position < 4 ? position : 2 * floor_log2(position) + (position >> (floor_log2(position) - 1) & 1);
    c.element(name, prefix, {0, 2 * log2 - 1}, [&](int v) {
      return truncated_unary(c, v, 2 * log2 - 1,
                             [&](int binIdx) { return contexts + ctxOffset + (binIdx >> ctxShift); });
    });
    return prefix;
  };
  const auto with_suffix = [&](const char* name, int position, int prefix) {
    if (prefix < 4) return prefix;
    const int bits = (prefix >> 1) - 1;
    int suffix = position & ((1 << bits) - 1);
    c.ae_bypass(name, bits, suffix);
    return ((2 + (prefix & 1)) << bits) + suffix;
  };
  if (b.scanIdx == kVerticalScan) std::swap(x, y);
  const int x_prefix = prefix_of("last_sig_coeff_x_prefix", x, ctx::last_sig_coeff_x_prefix);
  const int y_prefix = prefix_of("last_sig_coeff_y_prefix", y, ctx::last_sig_coeff_y_prefix);
  x = with_suffix("last_sig_coeff_x_suffix", x, x_prefix);
  y = with_suffix("last_sig_coeff_y_suffix", y, y_prefix);
  if (b.scanIdx == kVerticalScan) std::swap(x, y);
  return 16 * kScanOrder[log2 - 2][b.scanIdx].place[y >> 2][x >> 2] +
         kScanOrder[2][b.scanIdx].place[y & 3][x & 3];
}

inline bool hides_sign(const TransformBlock& b, const SubBlock& sb) {
  return b.may_hide_sign && sb.n[0] - sb.n[sb.count - 1] > 3;
}

// Moves the coefficients that lie in the sub-block from the front of `levels` into it.
inline void load_sub_block(const TransformBlock& b, SubBlock& sb, std::span<const Coefficient>& levels) {
  int sumAbsLevel = 0;
  for (; !levels.empty() && levels[0].scan_position >> 4 == sb.i; levels = levels.subspan(1)) {
    sb.n[sb.count] = static_cast<int16_t>(levels[0].scan_position & 15);
    sb.significant |= 1U << sb.n[sb.count];
    sumAbsLevel += sb.magnitude[sb.count++] = std::abs(levels[0].level);
    sb.signs = sb.signs << 1 | (levels[0].level < 0);
  }
  if (sb.count == 0 || !hides_sign(b, sb)) return;
  if ((sb.signs & 1) != (sumAbsLevel & 1U))
    invalid("7.3.8.11", "a hidden sign disagrees with the sum of the levels");
  sb.signs >>= 1;
}

inline void store_sub_block(const TransformBlock& b, const SubBlock& sb, int CoeffMax,
                            std::vector<Coefficient>& levels) {
  uint32_t signs = sb.signs;
  if (sb.sign_hidden) {
    int sumAbsLevel = 0;
    for (int k = 0; k < sb.count; ++k) sumAbsLevel += sb.magnitude[k];
    signs = signs << 1 | (sumAbsLevel & 1);
  }
  for (int k = 0; k < sb.count; ++k) {
    const int level = with_sign(sb.magnitude[k], (signs >> (sb.count - 1 - k) & 1) != 0);
    if (level > CoeffMax) invalid("7.4.9.11", "TransCoeffLevel is {}, above {}", level, CoeffMax);
    levels.push_back(coefficient_at(b, 16 * sb.i + sb.n[k], level));
  }
}

template <class Steps, class Coder>
void sub_blocks(TreeSyntax<Coder>& s, const TransformBlock& b, std::span<const Coefficient> levels) {
  Coder& c = s.c;
  Steps steps;
  const Coefficient planned = Coder::kFills ? Coefficient{} : levels[0];
  const int last = last_significant_position(c, b, planned.x, planned.y);
  const int lastSubBlock = last >> 4;
  std::array<unsigned, 9> coded_rows{};  // coded_sub_block_flag, a bit for each xS
  int greater1Ctx = 1;
  for (int i = lastSubBlock; i >= 0; --i) {
    SubBlock sb;
    sb.i = i;
    sb.xS = kScanOrder[b.log2TrafoSize - 2][b.scanIdx].position[i].x;
    sb.yS = kScanOrder[b.log2TrafoSize - 2][b.scanIdx].position[i].y;
    sb.prevCsbf =
        static_cast<int>((coded_rows[sb.yS] >> (sb.xS + 1) & 1) + 2 * (coded_rows[sb.yS + 1] >> sb.xS & 1));
    if constexpr (!Coder::kFills) load_sub_block(b, sb, levels);
    const bool inner = i < lastSubBlock && i > 0;
    if (inner) {
      bool coded = sb.count > 0;
      c.ae_flag({"coded_sub_block_flag", sb.xS, sb.yS}, coded,
                ctx::coded_sub_block_flag + (b.cIdx > 0 ? 2 : 0) + (sb.prevCsbf != 0));
      if (!coded) continue;
    }
    coded_rows[sb.yS] |= 1U << sb.xS;
    steps.with_sig_contexts(s, b, sb, [&](auto contexts) {
      significance_map(c, sb, i == lastSubBlock ? last & 15 : 16, inner, contexts);
    });
    if (sb.count == 0) continue;
    sb.sign_hidden = hides_sign(b, sb);
    greater_flags(c, b, sb, greater1Ctx);
    Steps::signs_and_remainders(s, b, sb);
    if constexpr (Coder::kFills)
      store_sub_block(b, sb, (1 << s.sps.log2TransformRange(b.cIdx)) - 1, s.tree.coefficients);
  }
}

// A sender sends `levels`; a filler appends to the tree's coefficients.
template <class Coder>
void residual_levels(TreeSyntax<Coder>& s, const TransformBlock& b, std::span<const Coefficient> levels) {
  const auto with = [&]<class Steps>(std::type_identity<Steps>) {
    s.c.in_registers([&](Coder& c) {
      TreeSyntax<Coder> own(s, c);
      sub_blocks<Steps>(own, b, levels);
    });
  };
  VariantSteps::are_needed(s, b) ? with(std::type_identity<VariantSteps>())
                                 : with(std::type_identity<StandardSteps>());
}

template <class Coder>
void residual_coding(TreeSyntax<Coder>& s, const CodingUnit& cu, const TransformNode& node, int log2TrafoSize,
                     int cIdx) {
  Coder& c = s.c;
  const Clause clause(c, "7.4.9.11");
  c.heading(
      "residual_coding",
      {{"x0", cu.x0 + node.dx}, {"y0", cu.y0 + node.dy}, {"log2TrafoSize", log2TrafoSize}, {"cIdx", cIdx}});
  ResidualBlock& block = s.next(s.tree.residual_blocks, s.at.residual_block);
  const int chroma = cIdx > 0;
  if (s.pps.transform_skip_enabled_flag && !cu.cu_transquant_bypass_flag &&
      log2TrafoSize <= s.pps.range.log2_max_transform_skip_block_size_minus2 + 2)
    c.ae_flag("transform_skip_flag", block.transform_skip_flag, ctx::transform_skip_flag + chroma);
  if (!cu.intra() && s.sps.range.explicit_rdpcm_enabled_flag &&
      (block.transform_skip_flag || cu.cu_transquant_bypass_flag)) {
    c.ae_flag("explicit_rdpcm_flag", block.explicit_rdpcm_flag, ctx::explicit_rdpcm_flag + chroma);
    if (block.explicit_rdpcm_flag)
      c.ae_flag("explicit_rdpcm_dir_flag", block.explicit_rdpcm_dir_flag,
                ctx::explicit_rdpcm_dir_flag + chroma);
  }
  const int predModeIntra = cu.intra() ? cu.intra_mode(cIdx, node.dx, node.dy, s.sps.ChromaArrayType()) : 0;
  const TransformBlock b = describe_block(s.sps, s.pps, cu, block, log2TrafoSize, cIdx, predModeIntra);
  const size_t first = s.at.coefficient;
  residual_levels(s, b, std::span(s.tree.coefficients).subspan(first, block.coefficients));
  if constexpr (Coder::kFills) block.coefficients = static_cast<uint16_t>(s.tree.coefficients.size() - first);
  s.at.coefficient += block.coefficients;
}

}  // namespace bitexact::hevc
