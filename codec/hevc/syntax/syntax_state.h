// What the syntax of slice data remembers from block to block, and what each of its functions is given.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "codec/hevc/syntax/cells.h"
#include "codec/hevc/syntax/contexts.h"
#include "codec/hevc/syntax/ctu.h"
#include "codec/hevc/syntax/slice_header.h"

namespace bitexact::hevc {

// The default values are those that an unavailable block counts as.
struct Neighbour {
  uint8_t CtDepth = 0;
  bool cu_skip_flag = false;
  uint8_t IntraPredModeY = INTRA_DC;
  uint8_t padding = 0;  // makes it one word to store
};

// It is small, so that whoever tries several records for one block can copy it and go back.
struct SyntaxState {
  // The last block coded in each row and column of 4x4 blocks is the neighbour of the next one there.
  const Neighbour& left_of(int y) const { return left[(y & ctb_mask) >> 2]; }
  const Neighbour& above_of(int x) const { return above[(x & ctb_mask) >> 2]; }
  void remember(const Rect& block, Neighbour neighbour) {
    fill_cells(&left[(block.y & ctb_mask) >> 2], block.height >> 2, neighbour);
    fill_cells(&above[(block.x & ctb_mask) >> 2], block.width >> 2, neighbour);
  }

  EntropyState entropy;
  std::array<Neighbour, 16> left;
  std::array<Neighbour, 16> above;
  int ctb_mask = 0;
  bool IsCuQpDeltaCoded = false;
  bool IsCuChromaQpOffsetCoded = false;
  int8_t CuQpDeltaVal = 0;
  uint8_t chroma_qp_offset = 0;
};

template <class Coder>
struct TreeSyntax {
  TreeSyntax(Coder& coder, const SliceSegment& segment, SyntaxState& syntax_state, CodingTree& coding_tree)
      : c(coder),
        sps(segment.sps()),
        pps(segment.pps()),
        sh(segment.header.slice),
        variants(segment.variants),
        state(syntax_state),
        tree(coding_tree) {
    c.use_contexts(state.entropy.contexts.data());
    if constexpr (Coder::kFills) tree.clear();
  }

  // The same, with a copy of the coder.
  TreeSyntax(const TreeSyntax& other, Coder& coder)
      : c(coder),
        sps(other.sps),
        pps(other.pps),
        sh(other.sh),
        variants(other.variants),
        state(other.state),
        tree(other.tree) {}

  // The next record of a list: a new one to fill, or the one to send.
  template <class T>
  static T& next(std::vector<T>& list, size_t& index) {
    if constexpr (Coder::kFills)
      return list.emplace_back();
    else
      return list.at(index++);
  }

  Coder& c;
  const Sps& sps;
  const Pps& pps;
  const SliceHeader& sh;
  Variants variants;
  SyntaxState& state;
  CodingTree& tree;
  TreeCursor at;
};

}  // namespace bitexact::hevc
