// The rules on the order of pictures, and on what each kind may refer to. Decoding needs none of them.
#pragma once

#include <limits>
#include <span>

#include "codec/hevc/syntax/slice_header.h"

namespace bitexact::hevc {

struct PictureIdentity {
  NalUnitHeader nal;
  int poc = 0;
  int64_t decoding_order = -1;
};

struct RpsMember {
  PictureIdentity picture;
  bool used_by_curr_pic = false;
};

class SequenceRules {
 public:
  explicit SequenceRules(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  // 7.4.2.2. `skipped` is for a RASL picture that cannot be decoded.
  void begin_picture(const SliceSegment& segment, const PictureIdentity& picture, bool starts_sequence,
                     bool skipped);
  // 8.3.2, for the picture begun last
  void check_rps(const Sps& sps, std::span<const RpsMember> rps) const;

 private:
  static constexpr int64_t kNone = int64_t{std::numeric_limits<int>::min()} - 1;

  void check_profile(const Sps& sps, bool starts_sequence) const;
  void begin_irap(bool starts_sequence);
  void check_leading_picture();
  void forbid(bool broken, const char* clause, const char* what) const;

  Diagnostics& diagnostics_;
  PictureIdentity current_;
  PictureIdentity irap_;
  PictureIdentity irap_before_;  // in the same sequence
  // Order counts: the highest of the sequence's pictures that are output, so far and before `irap_`; and the
  // extremes of its leading pictures.
  int64_t last_output_ = kNone;
  int64_t last_output_before_irap_ = kNone;
  int64_t last_rasl_ = kNone;
  int64_t first_radl_ = -kNone;
  bool trailing_ = false;
  // In decoding order, by TemporalId:
  std::array<int64_t, kMaxSubLayers> last_stsa_{};
  std::array<int64_t, kMaxSubLayers> last_below_{};  // the last earlier picture of a lower sub-layer
};

}  // namespace bitexact::hevc
