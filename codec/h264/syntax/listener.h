// A stream as a series of records. The parser, the generator and an encoder make the calls; the stream writer
// and the decoder take them.
#pragma once

#include <optional>
#include <vector>

#include "codec/coder/sei.h"
#include "codec/h264/syntax/macroblock.h"

namespace bitexact::h264 {

class Listener {
 public:
  virtual ~Listener() = default;

  virtual void sequence_parameter_set(const NalHeader& /*nal*/, const Sps& /*sps*/) {}
  virtual void picture_parameter_set(const NalHeader& /*nal*/, const Pps& /*pps*/, const Sps& /*sps*/) {}
  virtual void sei(const NalHeader& /*nal*/, const std::vector<SeiMessage>& /*messages*/) {}
  // One that has no record: a delimiter, filler, another layer's, a reserved one, or a broken one that
  // nothing needs.
  virtual void other_nal_unit(const NalUnit& /*nal*/) {}

  // `slice` lasts until end_slice. Redundant slices come after the end of their primary picture.
  virtual void begin_slice(const Slice& /*slice*/) {}
  virtual void macroblock(const Macroblock& /*mb*/) {}
  // Without a number of cabac_zero_words, the slice has as many as its picture needs.
  virtual void end_slice(std::optional<int> /*cabac_zero_words*/) {}
  // Comes right after the slice that completes a primary coded picture, a frame or a field.
  virtual void end_picture() {}
  virtual void end_stream() {}
};

}  // namespace bitexact::h264
