// A stream as records. The parser, the generator and the encoder make these calls; the decoder and the writer
// take them. Each call ignores its record unless it is overridden.
#pragma once

#include <optional>
#include <vector>

#include "codec/hevc/syntax/ctu.h"
#include "codec/hevc/syntax/picture_hash.h"
#include "codec/hevc/syntax/slice_header.h"
#include "codec/hevc/syntax/vps.h"

namespace bitexact::hevc {

class Listener {
 public:
  virtual ~Listener() = default;

  virtual void vps(const Envelope& /*nal*/, const Vps& /*vps*/) {}
  virtual void sps(const Envelope& /*nal*/, const Sps& /*sps*/) {}
  virtual void pps(const Envelope& /*nal*/, const Pps& /*pps*/) {}
  virtual void sei(const Envelope& /*nal*/, const std::vector<SeiMessage>& /*messages*/) {}
  // Follows the call of sei() whose messages held it.
  virtual void picture_hash(const PictureHash& /*hash*/) {}
  // Any other NAL unit, and all those of higher layers.
  virtual void other(const NalUnitHeader& /*header*/, const NalUnit& /*nal*/) {}

  virtual void begin_slice_segment(const SliceSegment& /*segment*/) {}
  virtual void coding_tree_unit(const CodingTreeUnit& /*ctu*/) {}
  // Without a number, the segment has as many as the limit on bins needs (7.4.3.10).
  virtual void end_slice_segment(std::optional<size_t> /*cabac_zero_words*/) {}

  virtual void end_of_stream() {}
};

}  // namespace bitexact::hevc
