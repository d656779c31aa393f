// same-sign: in a block without a transform, signs tend to agree, so a flag says whether the next one does.
#pragma once

#include "codec/hevc/syntax/sub_block.h"

namespace bitexact::hevc {

template <class Coder>
void same_signs(TreeSyntax<Coder>& s, const TransformBlock& b, SubBlock& sb) {
  uint32_t signs = 0;
  bool in_run = true;
  for (int k = 0; k < sb.coded_signs(); ++k) {
    bool negative = sb.negative(k);
    if (k > 0 && in_run) {
      const bool previous = (signs & 1) != 0;
      in_run = negative == previous;
      s.c.ae_flag("same_sign_flag", in_run, ctx::same_sign_flag + 2 * (b.cIdx > 0) + (k > 1));
      negative = previous == in_run;
    } else {
      align_before_bypass(s, sb);
      s.c.ae_bypass_flag("coeff_sign_flag", negative);
    }
    signs = signs << 1 | uint32_t{negative};
  }
  sb.signs = signs;
}

}  // namespace bitexact::hevc
