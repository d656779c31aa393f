#include "codec/hevc/syntax/picture_walk.h"

namespace bitexact::hevc {

void PictureWalk::check_complete() const {
  if (!complete())
    invalid("8.1.3", "a picture ends after {} of its {} CTUs: a slice segment is missing", CtbAddrInTs_,
            tiles_.CtbAddrTsToRs.size());
}

void PictureWalk::begin_segment(const SliceSegment& segment) {
  const SliceSegmentHeader& h = segment.header;
  if (h.first_slice_segment_in_pic_flag) {
    check_complete();
    const Sps& sps = segment.sps();
    if (segment.active.sps != segment_.active.sps || segment.active.pps != segment_.active.pps)
      tiles_ = TileLayout(sps, segment.pps());
    CtbAddrInTs_ = 0;
    slice_of_.assign(sps.PicSizeInCtbsY(), -1);
    bottom_row_.resize(sps.PicWidthInCtbsY() * sps.CtbSizeY() / 4);
  } else if (complete()) {
    invalid("7.4.7.1", "a slice segment has no picture to belong to: is the picture's first one missing?");
  } else if (h.slice_segment_address != next_address()) {
    invalid("7.4.7.1", "slice_segment_address is {}, but CTU {} comes next", h.slice_segment_address,
            next_address());
  }
  segment_ = segment;
  if (!h.dependent_slice_segment_flag) SliceAddrRs_ = h.slice_segment_address;
  state.ctb_mask = segment.sps().CtbSizeY() - 1;
  state.chroma_qp_offset = 0;
}

bool PictureWalk::at_subset_start() const {
  return segment_.pps().entropy_coding_sync_enabled_flag ? boundary().starts_row : boundary().starts_tile;
}

bool PictureWalk::in_slice_and_tile(int rx, int ry) const {
  const int width = segment_.sps().PicWidthInCtbsY();
  if (rx < 0 || ry < 0 || rx >= width) return false;
  return slice_of_[ry * width + rx] == SliceAddrRs_ &&
         tiles_.tile_of[ry * width + rx] == tiles_.tile_of[next_address()];
}

void PictureWalk::follow(CtbSpan& span, bool starts, const char* kind) {
  const CtbBoundary at = boundary();
  if (starts ? !span.may_end(at) : !span.may_go_on(at, segment_.pps().entropy_coding_sync_enabled_flag))
    diagnostics_.lapse("6.3.1, 7.4.3.3.1",
                       "a {} has parts in several tiles or wavefront rows that it may not join", kind);
  span.pass(at, starts);
}

// 9.3.2.1. A dependent slice segment otherwise goes on from the state that the one before it left.
void PictureWalk::load_entropy_state(const CtbPlace& place) {
  const SliceHeader& sh = segment_.header.slice;
  if (place.starts_subset && place.above_right) {
    state.entropy = wavefront_;
  } else if (place.starts_subset || place.CtbAddrInRs == SliceAddrRs_) {
    state.entropy = initial_entropy_state(initType(sh), sh.SliceQpY(segment_.pps()));
  }
}

void PictureWalk::load_neighbours(const CtbPlace& place) {
  if (!place.left) state.left.fill({});
  for (int i = 0; i < place.size / 4; ++i) {
    state.above[i] = place.above ? bottom_row_[place.x / 4 + i] : Neighbour{};
    state.above[i].IntraPredModeY = INTRA_DC;  // 8.4.2 does not look into the CTB above
  }
}

CtbPlace PictureWalk::begin_ctb() {
  const Sps& sps = segment_.sps();
  CtbPlace place;
  place.CtbAddrInRs = next_address();
  const int rx = place.CtbAddrInRs % sps.PicWidthInCtbsY();
  const int ry = place.CtbAddrInRs / sps.PicWidthInCtbsY();
  place.size = sps.CtbSizeY();
  place.x = rx * place.size;
  place.y = ry * place.size;
  place.picture_width = sps.pic_width_in_luma_samples;
  place.picture_height = sps.pic_height_in_luma_samples;
  place.SliceAddrRs = slice_of_[place.CtbAddrInRs] = SliceAddrRs_;
  place.tile = tiles_.tile_of[place.CtbAddrInRs];
  place.starts_subset = at_subset_start();
  place.left = in_slice_and_tile(rx - 1, ry);
  place.above = in_slice_and_tile(rx, ry - 1);
  place.above_left = in_slice_and_tile(rx - 1, ry - 1);
  place.above_right = in_slice_and_tile(rx + 1, ry - 1);

  diagnostics_.where.unit_name = "CTU";
  diagnostics_.where.unit = place.CtbAddrInRs;
  follow(slice_span_, place.CtbAddrInRs == SliceAddrRs_, "slice");
  follow(segment_span_, place.CtbAddrInRs == segment_.header.slice_segment_address, "slice segment");
  load_entropy_state(place);
  load_neighbours(place);
  return place;
}

void PictureWalk::end_ctb() {
  const Sps& sps = segment_.sps();
  const int columns = sps.CtbSizeY() / 4;
  std::copy_n(state.above.begin(), columns, &bottom_row_[next_address() % sps.PicWidthInCtbsY() * columns]);
  ctbs_in_row_ = boundary().starts_row ? 1 : ctbs_in_row_ + 1;
  if (ctbs_in_row_ == 2) wavefront_ = state.entropy;
  ++CtbAddrInTs_;
}

}  // namespace bitexact::hevc
