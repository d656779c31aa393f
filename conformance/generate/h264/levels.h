// Draws the levels of a macroblock. They are drawn as values, not as syntax elements, so that they suit the
// quantiser whichever entropy coder spells them.
#pragma once

#include "codec/h264/decode/context.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

struct LevelStyle {
  int density = 0;      // the percentage of blocks that have levels
  int fullness = 0;     // the percentage of those that may have any number of them
  int loudness = 0;     // log2 of the largest step that a block makes in the samples, counted at 8 bits
  int extremes = 0;     // how many blocks in 1000 have a level of any size
  bool steady = false;  // blocks are full of one magnitude, which takes many bins and few bits
  // If not null, each kind of block goes round all places of its last level, and counts its turns here.
  std::map<int, int>* turns = nullptr;
};

// Gives levels to just the blocks that coded_block_pattern names. Returns about how many bits they take.
int draw_levels(Workshop& w, const SliceContext& slice, const LevelStyle& style, Macroblock& mb);

}  // namespace bitexact::h264
