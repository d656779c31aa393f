// sign-predict: each sign is guessed from the step that it would leave across the block's top and left edges.
// The surest guess goes first, and each sign, once known, sharpens the guesses that remain.
#pragma once

#include "codec/h264/syntax/contexts.h"
#include "codec/h264/variants/sign_block.h"

namespace bitexact::h264 {

class SignPredictContexts {
 public:
  static void initialise(Contexts& contexts);

  SignPredictContexts(const ResidualBlock& block, const SortedLevels& sorted)
      : sorted_(sorted), first_(kStandardContexts + 20 * !block.intra + 10 * (block.maxNumCoeff == 64)) {}

  int count() const { return sorted_.count(); }
  // A parser cannot know whose sign guess m is, but the magnitude of level m tells how sure it tends to be.
  int ctxIdx(int m, bool missed) const {
    return first_ + 5 * missed + (m + 1 == count() ? 0 : std::min(sorted_.magnitude(m), 4));
  }

 private:
  const SortedLevels& sorted_;
  int first_;
};

// `levels` are in scan order. In a record, the sign of sorted level m tells whether guess m is wrong.
template <int N>
void predict_signs(const SignBlock<N>& block, Translation translation, int32_t* levels);

}  // namespace bitexact::h264
