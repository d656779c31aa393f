// Edits the parameter sets and slice headers of H.264.
#pragma once

#include <optional>

#include "codec/h264/decode/references.h"
#include "conformance/reduce/respell.h"

namespace bitexact::h264 {

class HeaderEditor {
 public:
  explicit HeaderEditor(const Editing& editing) : editing_(editing) {}

  std::shared_ptr<const Sps> sps(const Sps& source);
  ActiveParameterSets sets(const Sps& source_sps, const Pps& source_pps);

  // Every picture of the source comes to one of these two, by its first slice.
  void drop_picture(const Slice& source, bool second_field);
  void begin_picture(const Slice& source, bool second_field);
  // Whether the picture begun last may have other references than it had.
  bool moved() const { return renumbers_ || frame_num_shift_ > 0; }
  // A slice of that picture.
  Slice slice(const Slice& source, int colour_plane_id, int first_mb_in_slice);
  // Shortens the slice's lists to the pictures that there are.
  Slice with_fitted_lists(Slice slice, const References& references, int poc) const;

 private:
  void renumber(Slice& slice) const;

  const Editing& editing_;
  EditedSets<Sps, Sps> sps_;
  EditedSets<std::pair<Pps, const Sps*>, Pps> pps_;
  bool idr_dropped_ = true;  // also where the stream starts without one
  bool any_dropped_ = false;
  int frame_num_shift_ = 0;
  bool shift_ends_ = false;
  // Where pictures are renumbered:
  bool renumbers_ = false;
  bool second_field_ = false;
  int frames_since_idr_ = 0;
  int idr_pic_id_ = 0;
  // Slices of a picture lose these together, since a slice_type can speak for all of them.
  std::optional<bool> drops_b_slices_;
  std::optional<bool> drops_inter_;
};

}  // namespace bitexact::h264
