// The rates of records, from running their syntax over a Counter. `state` moves on as it would in a writer.
#pragma once

#include "codec/coder/counter.h"
#include "codec/hevc/syntax/syntax_state.h"

namespace bitexact::hevc {

class Pricer {
 public:
  explicit Pricer(const SliceSegment& segment);

  Rate sao(SyntaxState& state, Sao record, const CtbPlace& place) const;
  Rate split_cu_flag(SyntaxState& state, const Rect& area, bool split) const;
  // `tree` holds just that one.
  Rate coding_unit(SyntaxState& state, CodingTree& tree) const;
  Rate luma_mode(SyntaxState state, const Rect& block, int mode) const;
  // `tree` holds just that block. It is priced as if no sign were hidden, so its levels may have any parity.
  Rate residual_coding(SyntaxState state, const CodingUnit& cu, const TransformNode& node, int cIdx,
                       CodingTree& tree) const;

 private:
  template <class Syntax>
  Rate price(const SliceSegment& segment, SyntaxState& state, CodingTree& tree, Syntax syntax) const;

  SliceSegment segment_;
  SliceSegment without_sign_hiding_;
  mutable Diagnostics diagnostics_;
  mutable CodingTree no_tree_;
};

}  // namespace bitexact::hevc
