#pragma once

#include <cstdlib>

#include "codec/cabac/binarisation.h"
#include "codec/hevc/syntax/syntax_state.h"

namespace bitexact::hevc {

template <class Coder>
void sao_offsets(Coder& c, SaoParameters& p, int cIdx, int bitDepth) {
  const int cMax = (1 << (std::min(bitDepth, 10) - 5)) - 1;
  std::array<int, 4> sao_offset_abs{};
  for (int i = 0; i < 4; ++i) {
    sao_offset_abs[i] = std::abs(p.offsets[i]);
    c.element({"sao_offset_abs", cIdx, i}, sao_offset_abs[i], {0, cMax},
              [&](int v) { return bypass_truncated_unary(c, v, cMax); });
  }
  for (int i = 0; i < 4; ++i) {
    bool negative = p.SaoTypeIdx == kSaoEdge ? i >= 2 : p.offsets[i] < 0;
    if (p.SaoTypeIdx == kSaoBand && sao_offset_abs[i] != 0)
      c.ae_bypass_flag({"sao_offset_sign", cIdx, i}, negative);
    p.offsets[i] = static_cast<int8_t>(negative ? -sao_offset_abs[i] : sao_offset_abs[i]);
  }
}

// 7.3.8.3
template <class Coder>
void sao(TreeSyntax<Coder>& s, Sao& record, const CtbPlace& place) {
  Coder& c = s.c;
  const Clause clause(c, "7.4.9.3");
  if (place.left) c.ae_flag("sao_merge_left_flag", record.sao_merge_left_flag, ctx::sao_merge_flag);
  if (place.above && !record.sao_merge_left_flag)
    c.ae_flag("sao_merge_up_flag", record.sao_merge_up_flag, ctx::sao_merge_flag);
  if (record.sao_merge_left_flag || record.sao_merge_up_flag) return;
  for (int cIdx = 0; cIdx < 3; ++cIdx) {
    if (!(cIdx == 0 ? s.sh.slice_sao_luma_flag : s.sh.slice_sao_chroma_flag)) continue;
    SaoParameters& p = record.components[cIdx];
    if (cIdx < 2)
      c.element(cIdx == 0 ? "sao_type_idx_luma" : "sao_type_idx_chroma", p.SaoTypeIdx, {0, 2},
                [&](int v) { return c.bin(ctx::sao_type_idx, v > 0) ? 1 + c.bypass(v > 1) : 0; });
    else
      p.SaoTypeIdx = record.components[1].SaoTypeIdx;
    if (p.SaoTypeIdx == kSaoOff) continue;
    sao_offsets(c, p, cIdx, s.sps.BitDepth(cIdx));
    if (p.SaoTypeIdx == kSaoBand)
      c.ae_bypass({"sao_band_position", cIdx}, 5, p.sao_band_position);
    else if (cIdx < 2)
      c.ae_bypass(cIdx == 0 ? "sao_eo_class_luma" : "sao_eo_class_chroma", 2, p.SaoEoClass);
    else
      p.SaoEoClass = record.components[1].SaoEoClass;
  }
}

}  // namespace bitexact::hevc
