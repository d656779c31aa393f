#include "codec/hevc/decode/edges.h"

#include <cstdlib>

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

EdgeMarker::EdgeMarker(const SliceContext& s)
    : picture_(s.picture), place_(s.place), edges_(s.picture.ctbs[s.place.CtbAddrInRs].edges) {
  for (const bool vertical : {false, true}) {
    const int x = place_.x - vertical;
    const int y = place_.y - !vertical;
    const bool open =
        x >= 0 && y >= 0 && picture_.filters_across(picture_.ctbs[place_.CtbAddrInRs], picture_.ctb_at(x, y));
    edges_[vertical].marks = {};
    edges_[vertical].first = s.sh.slice_deblocking_filter_disabled_flag ? 8 : !open;
  }
}

void EdgeMarker::all_sides(const Rect& block) {
  const int x = block.x - place_.x;
  const int y = block.y - place_.y;
  const unsigned segments = (1U << block.width / 4) - 1;
  // Of a 4x4 block, one side in each direction lies on the grid: both roundings give that one.
  for (const int side : {4, block.width}) {
    edges_[0].marks[(y + side) >> 3] |= segments << (x >> 2);
    edges_[1].marks[(x + side) >> 3] |= segments << (y >> 2);
  }
}

template <bool Vertical>
void EdgeMarker::compare_motion(const Rect& block, const Motion& motion) {
  const int across = Vertical ? block.x - place_.x : block.y - place_.y;
  if (across % 8 != 0 || across >> 3 < edges_[Vertical].first) return;
  const Motion* p = &picture_.motion.at(block.x - Vertical, block.y - !Vertical);
  const ptrdiff_t step = Vertical ? picture_.motion.stride() : 1;
  const Motion* compared = &motion;
  unsigned differs = 0;
  unsigned segments = 0;
  for (int i = 0; i < (Vertical ? block.height : block.width) >> 2; ++i) {
    if (p[i * step] != *compared) differs = motion_differs(*(compared = p + i * step), motion);
    segments |= differs << i;
  }
  edges_[Vertical].marks[across >> 3] |= segments
                                         << ((Vertical ? block.y - place_.y : block.x - place_.x) >> 2);
}

void EdgeMarker::prediction_block(const Rect& block, const Motion& motion) {
  compare_motion<false>(block, motion);
  compare_motion<true>(block, motion);
}

}  // namespace bitexact::hevc
