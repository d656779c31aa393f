// What every operation on a whole stream starts from.
#pragma once

#include <deque>

#include "codec/standard.h"
#include "codec/stream.h"

namespace bitexact {

const Standard& standard_of(Codec codec);

// Looks ahead for the codec, then gives every NAL unit from the start.
class DetectingSource final : public NalSource {
 public:
  DetectingSource(ByteStreamReader reader, const Limits& limits);
  Codec codec() const { return *codec_; }
  bool next(NalUnit& nal) override;

 private:
  ByteStreamReader reader_;
  std::deque<NalUnit> ahead_;
  std::optional<Codec> codec_;
};

// Gives `work` its diagnostics, and puts their place in the stream before the message of an Error.
void with_diagnostics(const StreamOptions& options, const std::function<void(Diagnostics&)>& work);

inline Target target_of(const StreamOptions& options) {
  return options.plain_kernels ? Target::plain : best_target();
}

}  // namespace bitexact
