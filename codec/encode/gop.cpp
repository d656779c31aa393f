#include "codec/encode/gop.h"

#include <algorithm>
#include <cstdlib>

namespace bitexact {
namespace {

// The fewer pictures depend on one, the coarser it may be.
int qp_offset(PictureType type, bool is_reference) {
  return type == PictureType::I ? 0 : type == PictureType::P ? 2 : is_reference ? 4 : 5;
}

}  // namespace

GopShape shape_of(Gop gop) {
  if (gop == Gop::intra) return {1, 1, 0, 0};
  if (gop == Gop::low_delay) return {1 << 16, 1, kMostReferencesInList, 0};
  return {64, 4, 4, 2};
}

int GopPlanner::next_group_size() const {
  return next_order_ == 0 ? 1 : std::min(shape_.group_size, shape_.idr_period - next_order_);
}

std::vector<PicturePlan> GopPlanner::plan_group(int size) {
  if (next_order_ == 0) held_.clear();
  std::vector plans{plan(size - 1, next_order_ == 0 ? PictureType::I : PictureType::P, true)};
  const int middle = size > 2 ? (size - 1) / 2 : -1;
  if (middle >= 0) plans.push_back(plan(middle, PictureType::B, true));
  for (int place = 0; place < size - 1; ++place)
    if (place != middle) plans.push_back(plan(place, PictureType::B, false));
  next_order_ = (next_order_ + size) % shape_.idr_period;
  return plans;
}

PicturePlan GopPlanner::plan(int place_in_group, PictureType type, bool is_reference) {
  const int order = next_order_ + place_in_group;
  const int qp = std::min(51, qp_ + qp_offset(type, is_reference));
  PicturePlan picture{order, place_in_group, type, is_reference, qp, held_, {}};
  std::vector<int> nearest_first = held_;
  std::ranges::sort(nearest_first, {}, [&](int other) { return std::abs(other - order); });
  for (const int other : nearest_first)
    if (std::vector<int>& list = picture.lists[other > order]; list.size() < kMostReferencesInList)
      list.push_back(other);
  if (is_reference) held_.push_back(order);
  if (std::ssize(held_) > shape_.reference_pictures) held_.erase(held_.begin());
  return picture;
}

}  // namespace bitexact
