// The rates of records, from running their syntax over a Counter. It goes through a slice as a writer does.
#pragma once

#include "codec/coder/counter.h"
#include "codec/h264/decode/context.h"
#include "codec/h264/syntax/residual_block.h"
#include "codec/h264/syntax/slice_state.h"

namespace bitexact::h264 {

// A residual block of a macroblock.
struct BlockPlace {
  int maxNumCoeff(const Sps& sps) const;

  BlockKind kind;
  int cIdx;
  int x = 0;
  int y = 0;
};

// It takes true levels. Under a variant that predicts signs it works out the differences, from the picture.
class Pricer {
 public:
  // `slice` must outlive it.
  explicit Pricer(const SliceContext& slice);

  // These two try a record for the current macroblock. A block sees those that were priced before it.
  Rate macroblock(const Macroblock& mb);
  // The picture must hold its prediction. `levels` may stop after the last that is not 0.
  Rate residual_block(const MbContext& at, const Macroblock& mb, const BlockPlace& place,
                      std::span<const int32_t> levels);

  // Makes `mb` final, and the next macroblock current.
  void advance(const Macroblock& mb);

 private:
  // Leaves the contexts as they were.
  template <class Syntax>
  Rate price(Syntax syntax);
  void code_macroblock(Counter& c, Macroblock mb);

  const SliceContext& slice_;
  Diagnostics diagnostics_;
  SliceState state_;
};

}  // namespace bitexact::h264
