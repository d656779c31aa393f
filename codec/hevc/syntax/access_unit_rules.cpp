#include "codec/hevc/syntax/access_unit_rules.h"

#include "codec/hevc/syntax/profiles.h"

namespace bitexact::hevc {

// 7.4.2.2
void AccessUnitRules::check_sub_layer(const NalUnitHeader& header) const {
  const bool must_equal = header.nal_unit_type == AUD_NUT || header.nal_unit_type == FD_NUT;
  if (header.TemporalId() < TemporalId_ || (must_equal && header.TemporalId() > TemporalId_))
    diagnostics_.lapse("7.4.2.2", "a NAL unit of type {} has TemporalId {} in an access unit that has {}",
                       header.nal_unit_type, header.TemporalId(), TemporalId_);
}

void AccessUnitRules::nal_unit(const NalUnitHeader& header) {
  const int type = header.nal_unit_type;
  if (type == FD_NUT || type == SUFFIX_SEI_NUT) return check_sub_layer(header);
  if (type < VPS_NUT || type > PREFIX_SEI_NUT || type == EOS_NUT || type == EOB_NUT) return;
  std::optional<NalUnitHeader>& lowest = prefixes_[type - VPS_NUT];
  if (!lowest || header.TemporalId() < lowest->TemporalId()) lowest = header;
}

void AccessUnitRules::slice_segment(const SliceSegment& segment, int pps_TemporalId) {
  if (segment.header.first_slice_segment_in_pic_flag) {
    TemporalId_ = segment.nal.header.TemporalId();
    slice_segments_ = 0;
  }
  for (const std::optional<NalUnitHeader>& prefix : std::exchange(prefixes_, {}))
    if (prefix) check_sub_layer(*prefix);
  if (pps_TemporalId > TemporalId_)
    diagnostics_.lapse("7.4.7.1", "a picture with TemporalId {} uses a PPS with TemporalId {}", TemporalId_,
                       pps_TemporalId);
  const Level* level = level_of(segment.sps().ptl.general_level_idc);
  if (level != nullptr && slice_segments_++ == level->MaxSliceSegmentsPerPicture)
    diagnostics_.lapse("A.4.2", "level {} allows only {} slice segments in a picture", level_name(level->idc),
                       level->MaxSliceSegmentsPerPicture);
}

}  // namespace bitexact::hevc
