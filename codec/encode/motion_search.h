// Finds the references and vectors of one block, by rough cost.
#pragma once

#include "codec/encode/judge.h"

namespace bitexact {

// In quarter samples.
struct Vector {
  Vector operator+(Vector other) const { return {x + other.x, y + other.y}; }
  Vector operator-(Vector other) const { return {x - other.x, y - other.y}; }
  bool operator==(const Vector&) const = default;

  int x = 0;
  int y = 0;
};

// About what a vector difference takes in either standard.
int difference_bits(Vector difference);

struct BlockMotion {
  bool uses(int X) const { return ref_idx[X] >= 0; }

  std::array<int, 2> ref_idx{-1, -1};
  std::array<Vector, 2> mv{};
};

// What the search needs of a standard, for one block.
class MotionModel {
 public:
  virtual ~MotionModel() = default;

  // Null past the end of the list.
  virtual const Picture* reference(int X, int refIdx) const = 0;
  // A vector is sent as its difference from either of these.
  virtual std::array<Vector, 2> predictors(int X, int refIdx) const = 0;
  // Puts the luma prediction into the current picture.
  virtual void predict(const BlockMotion& motion) const = 0;

  Rect block;
  int reach = 0;  // in samples: vectors stay shorter than this
  bool may_use_both_lists = true;
};

// Where to start, by list and reference index: what a search of an enclosing or nearby block found.
using MotionHints = std::array<std::array<Vector, kMostReferencesInList>, 2>;

// Leaves its own finds in `hints`.
Shortlist<BlockMotion> search_motion(const Judge& judge, const MotionModel& model, MotionHints& hints);

}  // namespace bitexact
