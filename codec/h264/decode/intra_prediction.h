// Intra prediction modes, and the neighbours that they may use (8.3).
#pragma once

#include "codec/h264/decode/context.h"

namespace bitexact::h264 {

// Tables 8-4 and 8-5: by Intra16x16PredMode and by intra_chroma_pred_mode.
inline constexpr std::array kIntra16x16Modes{IntraMode::vertical, IntraMode::horizontal, IntraMode::dc,
                                             IntraMode::plane};
inline constexpr std::array kIntraChromaModes{IntraMode::dc, IntraMode::horizontal, IntraMode::vertical,
                                              IntraMode::plane};

// The area of an Intra_4x4 or Intra_8x8 block, by luma4x4BlkIdx or luma8x8BlkIdx.
constexpr Rect intra_block(int index, bool transform_size_8x8_flag) {
  if (transform_size_8x8_flag) return {2 * (index % 2), 2 * (index / 2), 2, 2};
  return {block_x(index), block_y(index), 1, 1};
}

// 8.3.1.1 and 8.3.2.1. The blocks before the area must have had their modes set.
IntraMode predicted_intra_mode(const MbContext& at, const Rect& area);
// The mode that the record gives a block, by its index, whose predicted mode is `predicted`.
inline IntraMode coded_intra_mode(const Macroblock& mb, int index, IntraMode predicted) {
  const int rem = mb.rem_intra_pred_mode[index];
  if (mb.prev_intra_pred_mode_flag[index]) return predicted;
  return static_cast<IntraMode>(rem < static_cast<int>(predicted) ? rem : rem + 1);
}
void set_intra_mode(const MbContext& at, const Rect& area, IntraMode mode);

// Around a block, or around the whole macroblock in any component.
IntraBorder intra_border(const MbContext& at, const Rect& area);

// Predicts one component of a block, or of the whole macroblock, into the current picture.
template <class Sample>
void predict_intra(const MbContext& at, int cIdx, const Rect& area, IntraMode mode);

}  // namespace bitexact::h264
