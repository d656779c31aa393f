#include "codec/hevc/decode/sequence_rules.h"

#include "codec/hevc/syntax/profiles.h"

namespace bitexact::hevc {
namespace {

bool is_tsa(const NalUnitHeader& nal) { return nal.nal_unit_type == TSA_N || nal.nal_unit_type == TSA_R; }

bool precedes_in_either_order(const PictureIdentity& a, const PictureIdentity& b) {
  return a.poc < b.poc || a.decoding_order < b.decoding_order;
}

}  // namespace

void SequenceRules::forbid(bool broken, const char* clause, const char* what) const {
  if (broken) diagnostics_.lapse(clause, fmt::runtime(what));
}

void SequenceRules::check_profile(const Sps& sps, bool starts_sequence) const {
  const Profile* profile = profile_of(sps.ptl.general);
  if (profile == nullptr || profile->pictures == Profile::kAny) return;
  forbid(!current_.nal.is_irap(), "A.3", "the profile allows only IRAP pictures");
  forbid(profile->pictures == Profile::kOnePicture && !starts_sequence, "A.3",
         "the profile allows only one picture");
}

void SequenceRules::begin_irap(bool starts_sequence) {
  if (starts_sequence) last_output_ = kNone;
  forbid(last_output_ > current_.poc, "7.4.2.2", "an IRAP picture is output before an earlier picture");
  irap_before_ = starts_sequence ? PictureIdentity{} : irap_;
  irap_ = current_;
  last_output_before_irap_ = last_output_;
  last_rasl_ = kNone;
  first_radl_ = -kNone;
  trailing_ = false;
}

void SequenceRules::check_leading_picture() {
  const int type = irap_.nal.nal_unit_type;
  forbid(trailing_, "7.4.2.2", "a leading picture follows a trailing picture");
  forbid(
      type == BLA_N_LP || type == IDR_N_LP || (current_.nal.is_rasl() && type != CRA_NUT && type != BLA_W_LP),
      "7.4.2.2", "the type of the IRAP picture rules out this leading picture");
  if (current_.nal.is_rasl()) {
    last_rasl_ = std::max<int64_t>(last_rasl_, current_.poc);
    forbid(irap_before_.decoding_order >= 0 && current_.poc < irap_before_.poc, "7.4.2.2",
           "a RASL picture is output before an earlier IRAP picture");
  } else {
    first_radl_ = std::min<int64_t>(first_radl_, current_.poc);
    forbid(current_.poc < last_output_before_irap_, "7.4.2.2",
           "a RADL picture is output before a picture that precedes its IRAP picture");
  }
  forbid(last_rasl_ > first_radl_, "7.4.2.2", "a RASL picture is output after a RADL picture");
}

void SequenceRules::begin_picture(const SliceSegment& segment, const PictureIdentity& picture,
                                  bool starts_sequence, bool skipped) {
  std::fill(last_below_.begin() + current_.nal.TemporalId() + 1, last_below_.end(), current_.decoding_order);
  current_ = picture;
  const NalUnitHeader& nal = picture.nal;
  check_profile(segment.sps(), starts_sequence);
  if (nal.is_irap()) begin_irap(starts_sequence);
  forbid(nal.is_leading() != (picture.poc < irap_.poc), "7.4.2.2",
         "a picture must be a RADL or RASL picture exactly if it is output before its IRAP picture");
  if (nal.is_leading()) check_leading_picture();
  trailing_ = trailing_ || (!nal.is_irap() && !nal.is_leading());
  forbid(
      segment.sps().sps_temporal_id_nesting_flag && nal.TemporalId() > 0 && !nal.is_leading() && !is_tsa(nal),
      "7.4.2.2", "with nested sub-layers, a trailing picture above the lowest must be a TSA picture");
  if (nal.nal_unit_type == STSA_N || nal.nal_unit_type == STSA_R)
    last_stsa_[nal.TemporalId()] = picture.decoding_order;
  if (segment.header.slice.picture.pic_output_flag && !skipped)
    last_output_ = std::max<int64_t>(last_output_, picture.poc);
}

void SequenceRules::check_rps(const Sps& sps, std::span<const RpsMember> rps) const {
  const NalUnitHeader& nal = current_.nal;
  const auto forbid_entry = [&](bool broken, const char* what) { forbid(broken, "8.3.2", what); };
  for (const auto& [picture, used_by_curr_pic] : rps) {
    const int TemporalId = picture.nal.TemporalId();
    forbid_entry(int64_t{current_.poc} - picture.poc >= 1 << 24,
                 "a long-term picture lies 2^24 or more behind");
    forbid_entry(is_tsa(nal) && TemporalId >= nal.TemporalId(),
                 "a TSA picture keeps a picture of its own sub-layer or a higher one");
    forbid_entry(nal.is_irap() && precedes_in_either_order(picture, irap_before_),
                 "a CRA picture keeps a picture from before the last IRAP picture");
    forbid_entry(trailing_ && !nal.is_leading() && precedes_in_either_order(picture, irap_),
                 "a trailing picture keeps a picture from before its IRAP picture");
    if (!used_by_curr_pic) continue;
    forbid_entry(TemporalId == nal.TemporalId() && picture.decoding_order < last_stsa_[TemporalId],
                 "a picture refers back across an STSA picture of its sub-layer");
    forbid_entry(nal.is_leading() && !nal.is_rasl() &&
                     (picture.nal.is_rasl() || picture.decoding_order < irap_.decoding_order),
                 "a RADL picture refers to a RASL picture, or to one from before its IRAP picture");
    forbid_entry(sps.sps_temporal_id_nesting_flag && picture.decoding_order < last_below_[TemporalId],
                 "with nested sub-layers, a picture refers back across one of a lower sub-layer");
  }
}

}  // namespace bitexact::hevc
