// The rules on an access unit as a whole: the sub-layers of its NAL units, and its slices.
#pragma once

#include <optional>

#include "codec/hevc/syntax/slice_header.h"

namespace bitexact::hevc {

class AccessUnitRules {
 public:
  explicit AccessUnitRules(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  // For each NAL unit of the base layer, before it is read.
  void nal_unit(const NalUnitHeader& header);
  void slice_segment(const SliceSegment& segment, int pps_TemporalId);

 private:
  void check_sub_layer(const NalUnitHeader& header) const;

  Diagnostics& diagnostics_;
  // By nal_unit_type, from VPS_NUT on: the lowest header of each that has come since the last slice segment.
  std::array<std::optional<NalUnitHeader>, PREFIX_SEI_NUT - VPS_NUT + 1> prefixes_;
  // Of the current picture:
  int TemporalId_ = 0;
  int slice_segments_ = 0;
};

}  // namespace bitexact::hevc
