// From the samples of MP4 and Matroska (ISO/IEC 14496-15) to a byte stream. FFmpeg's own filters for this
// repeat the first parameter sets at later pictures, where the stream may have replaced them.
#pragma once

#include <span>
#include <string>

#include "codec/bits/codec.h"
#include "codec/bits/nal.h"

namespace bitexact {

class Reframer {
 public:
  explicit Reframer(Codec codec) : codec_(codec) {}

  // Takes a decoder configuration record, whose NAL units go out with the next sample.
  void configure(std::span<const uint8_t> record);
  // Until a record has come, samples are taken to be parts of a byte stream already.
  std::string reframed(std::span<const uint8_t> sample);

 private:
  bool is_delimiter(std::span<const uint8_t> nal) const;

  Codec codec_;
  size_t length_bytes_ = 0;
  std::string waiting_;
};

}  // namespace bitexact
