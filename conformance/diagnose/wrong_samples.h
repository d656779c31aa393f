// One coded picture beside a decoder's version of it.
#pragma once

#include "conformance/diagnose/coded_picture.h"
#include "conformance/diagnose/diagnosis.h"
#include "conformance/diagnose/layout.h"

namespace bitexact {

// Positions are in the planes of the uncropped frame.
struct PicturePair {
  int expected(int cIdx, int x, int y) const { return picture.samples->sample(cIdx, x, y); }
  // Only inside the cropped window.
  int actual(int cIdx, int x, int y) const {
    const Rect window = shape.cropped(cIdx);
    return layout.planes[cIdx].sample(frame, x - window.x, y - window.y);
  }
  bool is_wrong(int cIdx, int x, int y) const {
    return !layout.planes[cIdx].agree(actual(cIdx, x, y), expected(cIdx, x, y));
  }

  const CodedPicture& picture;
  const FrameShape& shape;
  const FrameLayout& layout;
  const uint8_t* frame;
};

struct Spot {
  const Block* block = nullptr;
  int x = 0;
  int y = 0;
};

struct WrongSamples {
  int64_t total() const { return count[0] + count[1] + count[2]; }

  std::array<int64_t, 3> count{};  // by cIdx
  int64_t beyond_filters = 0;
  FiltersOnly filters_only = FiltersOnly::no;
  Spot first;   // in the first block that has one
  Spot origin;  // the same, but for those that the loop filters may have spread from a later block
};

// Empty if the picture is right.
std::optional<WrongSamples> find_wrong_samples(const PicturePair& pair);

// Around a position in the cropped plane.
Excerpt draw_excerpt(const PicturePair& pair, int cIdx, int x, int y);

}  // namespace bitexact
