// The derivation of motion vectors and reference indices (8.5.3.2).
#pragma once

#include <array>

#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

// These read the motion of earlier blocks, the coding unit's earlier partitions among them.

// 8.5.3.2.2
Motion merged_motion(const SliceContext& s, const CodingUnit& cu, int partIdx, int merge_idx);

// 8.5.3.2.6: mvpListLX
std::array<MotionVector, 2> motion_vector_predictors(const SliceContext& s, const CodingUnit& cu, int partIdx,
                                                     int X, int refIdx);

// 8.5.3.2.1
Motion derive_motion(const SliceContext& s, const CodingUnit& cu, int partIdx);

// Keeps a block's motion for the blocks and pictures that follow.
void store_motion(const SliceContext& s, const Rect& block, const Motion& motion);

inline void set_list(Motion& motion, const RefPicLists& references, int X, int refIdx, MotionVector mv) {
  motion.mv[X] = mv;
  motion.ref_idx[X] = static_cast<int8_t>(refIdx);
  motion.picture[X] = references.list[X][refIdx].id;
}

}  // namespace bitexact::hevc
