// The rules on an access unit as a whole: the sub-layers of its NAL units, and its slices, bins and bytes.
#pragma once

#include <optional>

#include "codec/hevc/syntax/slice_header.h"

namespace bitexact::hevc {

// It counts bins as an observer of slice data, and passes all on to `next`, which may be null.
class AccessUnitRules final : public Observer {
 public:
  AccessUnitRules(Diagnostics& diagnostics, Observer* next) : diagnostics_(diagnostics), next_(next) {}

  // For each NAL unit of the base layer, before it is read.
  void nal_unit(const NalUnitHeader& header, size_t bytes);
  void slice_segment(const SliceSegment& segment, int pps_TemporalId);
  // After the last slice segment of a picture whose data has been observed.
  void check_bins(const SliceSegment& segment) const;

  void heading(const char* structure, std::initializer_list<Field> fields) override;
  void bin(int ctxIdx, bool value) override;
  void interval(unsigned ivlCurrRange) override;
  void element(const Name& name, int64_t value, const Range& range, size_t end) override;

 private:
  void check_sub_layer(const NalUnitHeader& header) const;

  Diagnostics& diagnostics_;
  Observer* next_;
  // By nal_unit_type, from VPS_NUT on: the lowest header of each that has come since the last slice segment.
  std::array<std::optional<NalUnitHeader>, PREFIX_SEI_NUT - VPS_NUT + 1> prefixes_;
  int64_t last_bytes_ = 0;
  // Of the current picture:
  int TemporalId_ = 0;
  int slice_segments_ = 0;
  int64_t NumBytesInVclNalUnits_ = 0;
  int64_t BinCountsInNalUnits_ = 0;
};

}  // namespace bitexact::hevc
