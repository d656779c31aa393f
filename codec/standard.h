// What each standard offers to the rest of the product. A parser keeps `diagnostics.where` up to date; the
// functions of stream.h put it before the message of an Error.
#pragma once

#include "codec/bits/diagnostics.h"
#include "codec/bits/nal.h"
#include "codec/bits/variants.h"
#include "codec/picture/output.h"
#include "codec/simd/target.h"

namespace bitexact {

// Neither standard's SPS header is a NAL unit header that a stream of the other can have before its own SPS.
inline std::optional<Codec> codec_of_sps(const NalUnit& nal) {
  if (nal.bytes.size() < 2) return {};
  if (nal.bytes[0] == 0x42 && nal.bytes[1] == 0x01) return Codec::hevc;
  if ((nal.bytes[0] & 0x9f) == 7) return Codec::h264;
  return {};
}

struct Standard {
  void (*decode)(NalSource& source, Diagnostics& diagnostics, const PictureSink& sink, Target target,
                 int threads);
  void (*trace)(NalSource& source, Diagnostics& diagnostics, Observer& observer);
  void (*recode)(NalSource& source, Diagnostics& diagnostics, const NalSink& sink, Variants target);
};

// `parse` is that of the listener's own standard.
template <class Listener>
void trace_with(NalSource& source, Diagnostics& diagnostics, Observer& observer) {
  Listener nobody;
  parse(source, diagnostics, nobody, &observer);
}

template <class Recoder>
void recode_with(NalSource& source, Diagnostics& diagnostics, const NalSink& sink, Variants target) {
  Recoder recoder(diagnostics, sink, target);
  parse(source, diagnostics, recoder);
}

}  // namespace bitexact
