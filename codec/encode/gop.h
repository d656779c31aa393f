// The order, types, QPs and references of pictures, which are the same for both standards.
#pragma once

#include <array>
#include <vector>

#include "codec/encode/encode.h"

namespace bitexact {

enum class PictureType { I, P, B };

// Every I picture is an IDR picture. Pictures are named by their place in output order since the last one.
struct PicturePlan {
  int order = 0;
  int place_in_group = 0;  // in output order
  PictureType type = PictureType::I;
  bool is_reference = true;
  int qp = 0;
  std::vector<int> held;                  // the reference pictures in the buffer, in coding order
  std::array<std::vector<int>, 2> lists;  // those that it may use: before it and after it, nearest first
};

inline constexpr int kMostReferencesInList = 2;

struct GopShape {
  int idr_period;
  int group_size;          // a P picture and the B pictures before it
  int reference_pictures;  // the buffer holds the latest so many
  int reordered_pictures;
};

GopShape shape_of(Gop gop);

class GopPlanner {
 public:
  GopPlanner(Gop gop, int qp) : shape_(shape_of(gop)), qp_(qp) {}

  // How many pictures the next group has, unless the clip ends.
  int next_group_size() const;
  // In coding order.
  std::vector<PicturePlan> plan_group(int size);

 private:
  PicturePlan plan(int place_in_group, PictureType type, bool is_reference);

  GopShape shape_;
  int qp_;
  int next_order_ = 0;
  std::vector<int> held_;
};

}  // namespace bitexact
