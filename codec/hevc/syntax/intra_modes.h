// The syntax of intra prediction modes. Records hold the modes themselves, as each has only one spelling.
#pragma once

#include <algorithm>

#include "codec/cabac/binarisation.h"
#include "codec/hevc/syntax/syntax_state.h"

namespace bitexact::hevc {

// 8.4.2: candModeList
inline std::array<int, 3> most_probable_modes(const SyntaxState& state, const Rect& block) {
  const int A = state.left_of(block.y).IntraPredModeY;
  const int B = state.above_of(block.x).IntraPredModeY;
  if (A == B && A < 2) return {INTRA_PLANAR, INTRA_DC, kIntraVertical};
  if (A == B) return {A, 2 + (A + 29) % 32, 2 + (A - 2 + 1) % 32};
  if (A != INTRA_PLANAR && B != INTRA_PLANAR) return {A, B, INTRA_PLANAR};
  return {A, B, A != INTRA_DC && B != INTRA_DC ? INTRA_DC : kIntraVertical};
}

struct LumaModeSpelling {
  LumaModeSpelling() = default;
  LumaModeSpelling(const std::array<int, 3>& candidates, int mode) {
    const auto* found = std::find(candidates.begin(), candidates.end(), mode);
    prev_intra_luma_pred_flag = found != candidates.end();
    const auto lower =
        std::count_if(candidates.begin(), candidates.end(), [&](int other) { return other < mode; });
    index = static_cast<int>(prev_intra_luma_pred_flag ? found - candidates.begin() : mode - lower);
  }

  int mode(std::array<int, 3> candidates) const {
    if (prev_intra_luma_pred_flag) return candidates[index];
    std::sort(candidates.begin(), candidates.end());
    int result = index;
    for (const int candidate : candidates) result += result >= candidate;
    return result;
  }

  bool prev_intra_luma_pred_flag = false;
  int index = 0;  // mpm_idx or rem_intra_luma_pred_mode
};

template <class Coder>
void luma_modes(Coder& c, std::span<LumaModeSpelling> modes) {
  for (LumaModeSpelling& m : modes)
    c.ae_flag("prev_intra_luma_pred_flag", m.prev_intra_luma_pred_flag, ctx::prev_intra_luma_pred_flag);
  for (LumaModeSpelling& m : modes) {
    if (m.prev_intra_luma_pred_flag)
      c.element("mpm_idx", m.index, {0, 2}, [&](int v) { return bypass_truncated_unary(c, v, 2); });
    else
      c.ae_bypass("rem_intra_luma_pred_mode", 5, m.index);
  }
}

// 9.3.3.8
template <class Coder>
void chroma_mode(Coder& c, uint8_t& intra_chroma_pred_mode) {
  c.element("intra_chroma_pred_mode", intra_chroma_pred_mode, {0, 4},
            [&](int v) { return c.bin(ctx::intra_chroma_pred_mode, v != 4) ? c.bypass_bits(2, v) : 4; });
}

// The part of 7.3.8.5 for an intra coding unit without PCM.
template <class Coder>
void intra_modes(TreeSyntax<Coder>& s, CodingUnit& cu, uint8_t CtDepth) {
  const int count = cu.partitions();
  std::array<LumaModeSpelling, 4> spellings;
  // Each partition's candidates depend on the modes before it: a sender converts first, a filler afterwards.
  if constexpr (Coder::kFills) luma_modes(s.c, std::span(spellings).first(count));
  for (int i = 0; i < count; ++i) {
    const Rect block = cu.partition(i);
    const std::array<int, 3> candidates = most_probable_modes(s.state, block);
    if constexpr (Coder::kFills)
      cu.IntraPredModeY[i] = static_cast<uint8_t>(spellings[i].mode(candidates));
    else
      spellings[i] = {candidates, cu.IntraPredModeY[i]};
    s.state.remember(block, {CtDepth, false, cu.IntraPredModeY[i]});
  }
  if constexpr (!Coder::kFills) luma_modes(s.c, std::span(spellings).first(count));
  const int ChromaArrayType = s.sps.ChromaArrayType();
  for (int i = 0; i < (ChromaArrayType == 3 ? count : ChromaArrayType != 0); ++i)
    chroma_mode(s.c, cu.intra_chroma_pred_mode[i]);
}

}  // namespace bitexact::hevc
