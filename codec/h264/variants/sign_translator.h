// Between true signs and the differences that sign-estimate and sign-predict send. This takes samples, so it
// happens inside the decoding of a macroblock, block by block.
#pragma once

#include "codec/h264/decode/context.h"

namespace bitexact::h264 {

// For pricing: turns true `levels`, those of the luma block that starts with blkIdx, into what a record of
// the syntax `to` holds. The picture must hold the block's prediction, and the finished blocks before it.
// Of `mb`, only the prediction, the transform size and QPY count.
void spell_signs(const MbContext& at, const Macroblock& mb, int blkIdx, Variants to, int32_t* levels);

// Decodes a record of the syntax `from`, as decode_macroblock does, and makes it one of the syntax `to`. True
// levels are those of the standard syntax.
void decode_and_respell(const SliceContext& slice, Macroblock& mb, Variants from, Variants to);

// What decode_macroblock needs for a record that holds differences, or is to hold them.
class SignTranslator {
 public:
  explicit SignTranslator(Variants from) : from_(from) {}
  SignTranslator(Variants from, Variants to, Levels& respelled)
      : from_(from), to_(to), respelled_(&respelled) {}

  // Of a luma block that is about to be added to its prediction. They last until the next call.
  const int32_t* true_levels(const MbContext& at, const Macroblock& mb, int blkIdx);

 private:
  Variants from_;
  Variants to_;
  Levels* respelled_ = nullptr;
  std::array<int32_t, 64> levels_;
};

}  // namespace bitexact::h264
