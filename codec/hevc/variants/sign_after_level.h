// sign-after-level: a sub-block's remainders come before its signs, so each level is final at its sign.
#pragma once

#include "codec/hevc/syntax/sub_block.h"

namespace bitexact::hevc {

template <class Coder, class Signs>
void sign_after_level(TreeSyntax<Coder>& s, const TransformBlock& b, SubBlock& sb, Signs signs) {
  remaining_levels(s, b, sb);
  signs();
}

}  // namespace bitexact::hevc
