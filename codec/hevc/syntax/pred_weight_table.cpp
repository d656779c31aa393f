#include "codec/hevc/syntax/pred_weight_table.h"

#include <span>

#include "codec/bits/probe.h"

namespace bitexact::hevc {
namespace {

constexpr Range kDeltaWeight{-128, 127};

// `budget` is what is left of the 24 that the flags of both lists may add up to, a chroma flag counting
// twice.
void list_weights(HeaderCoder& c, std::span<PredWeightTable::Entry> entries, const Sps& sps, bool l0,
                  int& budget) {
  const int count = static_cast<int>(entries.size());
  const auto weight_flag = [&](const Name& name, bool& flag, int cost) {
    c.flag(name, flag, harmless(only_if(budget >= cost)));
    if (flag) budget -= cost;
  };
  for (int i = 0; i < count; ++i)
    weight_flag({l0 ? "luma_weight_l0_flag" : "luma_weight_l1_flag", i}, entries[i].luma_weight_flag, 1);
  if (sps.ChromaArrayType() != 0)
    for (int i = 0; i < count; ++i)
      weight_flag({l0 ? "chroma_weight_l0_flag" : "chroma_weight_l1_flag", i}, entries[i].chroma_weight_flag,
                  2);
  const int64_t luma = sps.WpOffsetHalfRange(0);
  const int64_t chroma = sps.WpOffsetHalfRange(1);
  for (int i = 0; i < count; ++i) {
    PredWeightTable::Entry& e = entries[i];
    if (e.luma_weight_flag) {
      c.se({l0 ? "delta_luma_weight_l0" : "delta_luma_weight_l1", i}, e.delta_luma_weight, kDeltaWeight);
      c.se({l0 ? "luma_offset_l0" : "luma_offset_l1", i}, e.luma_offset, {-luma, luma - 1});
    }
    if (!e.chroma_weight_flag) continue;
    for (int j = 0; j < 2; ++j) {
      c.se({l0 ? "delta_chroma_weight_l0" : "delta_chroma_weight_l1", i, j}, e.delta_chroma_weight[j],
           kDeltaWeight);
      c.se({l0 ? "delta_chroma_offset_l0" : "delta_chroma_offset_l1", i, j}, e.delta_chroma_offset[j],
           {-4 * chroma, 4 * chroma - 1});
    }
  }
}

}  // namespace

int PredWeightTable::weight(int X, int refIdx, int cIdx) const {
  const Entry& e = entries[X][refIdx];
  return (1 << log2_denominator(cIdx)) + (cIdx > 0 ? e.delta_chroma_weight[cIdx - 1] : e.delta_luma_weight);
}

int PredWeightTable::offset(const Sps& sps, int X, int refIdx, int cIdx) const {
  const Entry& e = entries[X][refIdx];
  if (cIdx == 0) return e.luma_offset << sps.WpOffsetBdShift(0);
  const int half = sps.WpOffsetHalfRange(cIdx);
  const int predicted = half - ((half * weight(X, refIdx, cIdx)) >> log2_denominator(cIdx));
  return probe::clip<probe::kHevc, "a chroma offset of weighted prediction">(
             -half, half - 1, predicted + e.delta_chroma_offset[cIdx - 1])
         << sps.WpOffsetBdShift(cIdx);
}

void pred_weight_table(HeaderCoder& c, PredWeightTable& t, const Sps& sps, std::array<int, 2> counts) {
  const Clause clause(c, "7.4.7.3");
  c.ue("luma_log2_weight_denom", t.luma_log2_weight_denom, {0, 7});
  const int luma = t.luma_log2_weight_denom;
  if (sps.ChromaArrayType() != 0)
    c.se("delta_chroma_log2_weight_denom", t.delta_chroma_log2_weight_denom, {-luma, 7 - luma});
  int budget = 24;
  for (int X = 0; X < 2; ++X) list_weights(c, std::span(t.entries[X]).first(counts[X]), sps, X == 0, budget);
}

}  // namespace bitexact::hevc
