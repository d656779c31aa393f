// Puts the variants of a slice in the place of the steps that they replace.
#pragma once

#include "codec/hevc/variants/same_sign.h"
#include "codec/hevc/variants/sig_position.h"
#include "codec/hevc/variants/sig_template.h"
#include "codec/hevc/variants/sign_after_level.h"

namespace bitexact::hevc {

// Has the members of StandardSteps, and lasts for one transform block.
class VariantSteps {
 public:
  // Whether any step of a block differs from the standard one.
  template <class Coder>
  static bool are_needed(const TreeSyntax<Coder>& s, const TransformBlock& b) {
    if (s.variants.standard()) return false;
    if (s.variants.has(Variant::sign_after_level) || (s.variants.has(Variant::same_sign) && b.untransformed))
      return true;
    return s.variants != Variants{Variant::same_sign} &&
           SigRule::applies(b, s.sps.range.transform_skip_context_enabled_flag);
  }
  template <class Coder, class Use>
  void with_sig_contexts(TreeSyntax<Coder>& s, const TransformBlock& b, const SubBlock& sb, Use use) {
    if (SigRule::applies(b, s.sps.range.transform_skip_context_enabled_flag)) {
      if (s.variants.has(Variant::sig_template)) return use(SigTemplate(b, sb, significant_));
      if (s.variants.has(Variant::sig_template_full)) return use(SigTemplateFull(b, sb, significant_));
      if (s.variants.has(Variant::sig_position)) return use(SigPosition(b, sb));
    }
    StandardSteps::with_sig_contexts(s, b, sb, use);
  }

  template <class Coder>
  static void signs_and_remainders(TreeSyntax<Coder>& s, const TransformBlock& b, SubBlock& sb) {
    const auto signs = [&] {
      s.variants.has(Variant::same_sign) && b.untransformed ? same_signs(s, b, sb) : bypass_signs(s, sb);
    };
    if (s.variants.has(Variant::sign_after_level)) return sign_after_level(s, b, sb, signs);
    signs();
    remaining_levels(s, b, sb);
  }

 private:
  SignificantSubBlocks significant_{};
};

}  // namespace bitexact::hevc
