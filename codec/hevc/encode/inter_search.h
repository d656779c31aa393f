// Chooses the motion of prediction units, by rough cost. A coding unit's earlier partitions must have had
// their motion stored.
#pragma once

#include "codec/encode/motion_search.h"
#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

using MergeCandidates = Shortlist<PredictionUnit, 3>;

MergeCandidates shortlist_merges(const SliceContext& s, const Judge& judge, const CodingUnit& cu,
                                 int partIdx);

// With vectors of its own.
Shortlist<PredictionUnit> search_prediction_unit(const SliceContext& s, const Judge& judge,
                                                 const CodingUnit& cu, int partIdx, MotionHints& hints);

}  // namespace bitexact::hevc
