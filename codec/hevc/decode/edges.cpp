#include "codec/hevc/decode/edges.h"

#include <cstdlib>
#include <limits>

namespace bitexact::hevc {
namespace {

// A list that is not used counts as a picture of its own with a vector of 0, so one rule covers every case.
bool motion_differs(const Motion& p, const Motion& q) {
  const auto alike = [&](int X, int Y) {
    return p.picture[X] == q.picture[Y] && std::abs(p.mv[X].x - q.mv[Y].x) < 4 &&
           std::abs(p.mv[X].y - q.mv[Y].y) < 4;
  };
  return !(alike(0, 0) && alike(1, 1)) && !(alike(0, 1) && alike(1, 0));
}

}  // namespace

EdgeMarker::EdgeMarker(const SliceContext& s) : picture_(s.picture) {
  const CtbPlace& place = s.place;
  const Rect area{place.x, place.y, std::min(place.size, place.picture_width - place.x),
                  std::min(place.size, place.picture_height - place.y)};
  picture_.vertical_edges.fill(area, 0);
  picture_.horizontal_edges.fill(area, 0);
  const auto open_to = [&](int x, int y) {
    return x >= 0 && y >= 0 &&
           picture_.filters_across(picture_.ctbs[place.CtbAddrInRs], picture_.ctb_at(x, y));
  };
  first_x_ = place.x + !open_to(place.x - 1, place.y);
  first_y_ = place.y + !open_to(place.x, place.y - 1);
  if (s.sh.slice_deblocking_filter_disabled_flag) first_x_ = first_y_ = std::numeric_limits<int>::max();
}

// `strength(bS, x, y)` gives the new bS from the old one and the location of the sample p0.
template <class Strength>
void EdgeMarker::mark(const Rect& block, Strength strength) {
  const auto update = [&](uint8_t& bS, int x, int y) { bS = static_cast<uint8_t>(strength(bS, x, y)); };
  if (block.x % 8 == 0 && block.x >= first_x_)
    for (int y = block.y; y < block.y + block.height; y += 4)
      update(picture_.vertical_edges.at(block.x, y), block.x - 1, y);
  if (block.y % 8 == 0 && block.y >= first_y_)
    for (int x = block.x; x < block.x + block.width; x += 4)
      update(picture_.horizontal_edges.at(x, block.y), x, block.y - 1);
}

void EdgeMarker::intra_block(const Rect& block) {
  mark(block, [](int, int, int) { return 2; });
}

void EdgeMarker::prediction_block(const Rect& block, const Motion& motion) {
  mark(block, [&](int, int x, int y) {
    const Motion& p = picture_.motion.at(x, y);
    return p.inter() ? motion_differs(p, motion) : 2;
  });
}

// The map is stale beside an intra block, where bS is 2 already.
void EdgeMarker::inter_transform_block(const Rect& block, bool has_coefficients) {
  mark(block, [&](int bS, int x, int y) {
    return std::max<int>(bS, has_coefficients || picture_.has_coefficients.at(x, y) != 0);
  });
  picture_.has_coefficients.fill_border(block, has_coefficients);
}

}  // namespace bitexact::hevc
