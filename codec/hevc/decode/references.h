// Reference pictures, and the motion that refers to them.
#pragma once

#include <array>
#include <cstring>
#include <memory>
#include <vector>

#include "codec/hevc/decode/grid.h"
#include "codec/hevc/syntax/ctu.h"
#include "codec/hevc/syntax/slice_header.h"

namespace bitexact::hevc {

// An intra block uses neither list. The vector of a list that is not used is 0.
struct Motion {
  bool uses(int X) const { return ref_idx[X] >= 0; }
  bool inter() const { return uses(0) || uses(1); }
  bool operator==(const Motion& other) const { return std::memcmp(this, &other, sizeof other) == 0; }

  std::array<MotionVector, 2> mv{};
  std::array<int8_t, 2> ref_idx{-1, -1};
  std::array<int8_t, 2> picture{-1, -1};  // RefPicture::id, which unlike ref_idx holds across slices
};

struct DecodedPicture {
  std::shared_ptr<Picture> samples;
  Grid<Motion, 4> motion;
  std::array<int16_t, 256> distances{};  // RefPicture::distance of its own references, by their id
  bool motion_is_void =
      false;  // a later picture of the lowest sub-layer had no temporal prediction (7.4.7.1)
};

struct RefPicture {
  bool long_term() const { return distance == 0; }

  const DecodedPicture* picture = nullptr;
  int16_t distance =
      0;          // the current POC less its POC; 0 for a long-term picture, whose distance never counts
  int8_t id = 0;  // tells it from the other references of the current picture
  bool follows = false;  // its POC is above the current one
};

// The three lists of 8.3.2 that the current picture may predict from.
struct CurrentReferences {
  std::vector<RefPicture> before;
  std::vector<RefPicture> after;
  std::vector<RefPicture> long_term;
};

struct RefPicLists {
  RefPicLists() = default;
  // 8.3.4 and 8.3.5
  RefPicLists(const CurrentReferences& references, const SliceHeader& sh);

  std::array<std::array<RefPicture, kMaxRefIdx>, 2> list{};
  const DecodedPicture* ColPic = nullptr;  // null without temporal prediction
  bool NoBackwardPredFlag = true;
};

}  // namespace bitexact::hevc
