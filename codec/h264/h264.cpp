#include "codec/h264/h264.h"

#include "codec/h264/decode/decoder.h"
#include "codec/h264/decode/relay.h"
#include "codec/h264/syntax/parser.h"
#include "codec/h264/variants/recoder.h"

namespace bitexact::h264 {
namespace {

void trace(NalSource& source, Diagnostics& diagnostics, Observer& observer) {
  Listener nobody;
  parse(source, diagnostics, nobody, &observer);
}

void recode(NalSource& source, Diagnostics& diagnostics, const NalSink& sink, Variants target) {
  Recoder recoder(diagnostics, sink, target);
  parse(source, diagnostics, recoder);
}

}  // namespace

const Standard kStandard{decode_in_stages<Decoder, Relay>, trace, recode};

}  // namespace bitexact::h264
