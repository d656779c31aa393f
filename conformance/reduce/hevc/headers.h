// Edits the parameter sets and slice headers of HEVC.
#pragma once

#include <map>

#include "codec/hevc/syntax/slice_header.h"
#include "codec/hevc/syntax/vps.h"
#include "conformance/reduce/respell.h"

namespace bitexact::hevc {

class HeaderEditor {
 public:
  explicit HeaderEditor(const Editing& editing) : editing_(editing) {}

  Vps vps(const Vps& source);
  std::shared_ptr<const Sps> sps(const Sps& source);
  // `sps` has been edited.
  std::shared_ptr<const Pps> pps(const Pps& source, const Sps& sps);

  // Every picture of the source comes to one of these two, by its first slice segment.
  void drop_picture(const SliceSegment& source);
  void begin_picture(const SliceSegment& source);
  // A segment of the picture begun last. If it is given a `slice`, it depends on that.
  SliceSegment segment(const SliceSegment& source, int slice_segment_address, const SliceHeader* slice);

 private:
  void renumber();
  void forget_dropped_references();

  const Editing& editing_;
  EditedSets<Vps, Vps> vps_;
  EditedSets<Sps, Sps> sps_;
  EditedSets<std::pair<Pps, const Sps*>, Pps> pps_;
  std::map<int, bool> dropped_;  // of the latest picture with each slice_pic_order_cnt_lsb
  bool irap_dropped_ = false;
  int pictures_since_idr_ = 0;
  SliceSegment picture_;  // what the segments of the current picture share
};

}  // namespace bitexact::hevc
