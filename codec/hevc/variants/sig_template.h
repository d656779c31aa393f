// sig-template: sig-template-full, but with one fixed context in the high frequencies.
#pragma once

#include "codec/hevc/variants/sig_template_full.h"

namespace bitexact::hevc {

class SigTemplate : public SigTemplateFull {
 public:
  SigTemplate(const TransformBlock& b, const SubBlock& sb, SignificantSubBlocks& all)
      : SigTemplateFull(b, sb, all) {
    if (sb.xS + sb.yS >= (3 << b.log2TrafoSize) / 16) choices_ = 0;
  }
};

}  // namespace bitexact::hevc
