// An H.264 residual block on its own, outside any macroblock.
#pragma once

#include "codec/h264/syntax/residual.h"

namespace bitexact::h264 {

constexpr int block_size(BlockKind kind, bool chroma_422) {
  return std::array{16, 15, 16, chroma_422 ? 8 : 4, 15, 64}[kind];
}

// In the syntax of the state's slice. `neighbours`, from 0 to 16, stands for what the blocks around say.
template <class Coder>
void lone_block(Coder& c, const SliceState& s, ResidualBlock block, int neighbours) {
  if (s.variant) {
    variant_block(c, *s.slice, 26, block, neighbours % 4);
  } else if (s.cabac) {
    residual_block_cabac(c, block, neighbours % 4);
  } else {
    const int parts = block.maxNumCoeff == 64 ? 4 : 1;
    block.maxNumCoeff /= parts;
    const int nC = block.ctxBlockCat == kChromaDc ? -block.maxNumCoeff / 4 : neighbours;
    for (int i = 0; i < parts; ++i, ++block.coeffLevel)
      residual_block_cavlc(c, block, parts, nC, 11 + block.bit_depth);
  }
}

}  // namespace bitexact::h264
