// Chooses the levels of a coding unit, and adds their residual to the current picture.
#pragma once

#include "codec/encode/quantiser.h"
#include "codec/hevc/decode/residual.h"
#include "codec/hevc/encode/pricer.h"
#include "codec/hevc/syntax/sub_block.h"

namespace bitexact::hevc {

class ResidualSearch {
 public:
  // Levels are priced from `state`, as it is at the time.
  ResidualSearch(const SliceContext& s, const Judge& judge, const Pricer& pricer, const SyntaxState& state);

  // Appends a transform tree whose leaves all have one size. An inter coding unit must have been predicted.
  // Returns whether it has any level.
  bool code_tree(const CodingUnit& cu, int log2_leaf, Effort effort, CodingTree& tree);

  // Chooses the levels of one predicted block, and returns their cost.
  Cost choose(const CodingUnit& cu, const TransformNode& node, int cIdx, const Rect& area, Effort effort);
  // Adds the residual of the levels that were chosen last, if there are any. Returns their cbf.
  bool reconstruct(const CodingUnit& cu, int cIdx, const Rect& area);

 private:
  // One way to code a block. The arrays are in scan order.
  struct Levels {
    void list_coefficients(std::span<const int32_t> values);

    TransformBlock block;
    const Coefficient* scan = nullptr;
    std::array<int32_t, 32 * 32> exact;
    std::array<int32_t, 32 * 32> chosen;
    Quantiser::Choice choice;
    CodingTree record;  // of this block alone
  };

  TransformNode code_node(const CodingUnit& cu, TransformNode node, int log2_leaf, Effort effort,
                          CodingTree& tree);
  bool code_block(const CodingUnit& cu, const TransformNode& node, int cIdx, int tIdx, Effort effort,
                  CodingTree& tree);
  static void hide_signs(const Quantiser& quantiser, const Judge& judge, Levels& levels);

  const SliceContext& s_;
  const Judge& judge_;
  const Pricer& pricer_;
  const SyntaxState& state_;
  std::array<int, 3> qps_;
  std::array<Levels, 2> ways_;  // by transform_skip_flag
  Levels* best_ = nullptr;
};

}  // namespace bitexact::hevc
