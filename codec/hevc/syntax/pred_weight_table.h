#pragma once

#include <array>

#include "codec/hevc/syntax/sps.h"

namespace bitexact::hevc {

inline constexpr int kMaxRefIdx = 15;

struct PredWeightTable {
  struct Entry {
    bool luma_weight_flag = false;
    bool chroma_weight_flag = false;
    int delta_luma_weight = 0;
    int luma_offset = 0;
    std::array<int, 2> delta_chroma_weight{};
    std::array<int, 2> delta_chroma_offset{};

    bool operator==(const Entry&) const = default;
  };

  // 7.4.7.3. The offset is scaled to the bit depth.
  int log2_denominator(int cIdx) const {
    return luma_log2_weight_denom + (cIdx > 0 ? delta_chroma_log2_weight_denom : 0);
  }
  int weight(int X, int refIdx, int cIdx) const;
  int offset(const Sps& sps, int X, int refIdx, int cIdx) const;

  bool operator==(const PredWeightTable&) const = default;

  int luma_log2_weight_denom = 0;
  int delta_chroma_log2_weight_denom = 0;
  std::array<std::array<Entry, kMaxRefIdx>, 2> entries{};  // by list and reference index
};

// 7.3.6.3. `counts` holds the sizes of the two reference picture lists.
void pred_weight_table(HeaderCoder& c, PredWeightTable& t, const Sps& sps, std::array<int, 2> counts);

}  // namespace bitexact::hevc
