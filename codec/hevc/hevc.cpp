#include "codec/hevc/hevc.h"

#include "codec/hevc/decode/decoder.h"
#include "codec/hevc/syntax/parser.h"
#include "codec/hevc/syntax/stream_writer.h"

namespace bitexact::hevc {
namespace {

void decode(NalSource& source, Diagnostics& diagnostics, const PictureSink& sink) {
  Decoder decoder(diagnostics, sink);
  parse(source, diagnostics, decoder);
}

void trace(NalSource& source, Diagnostics& diagnostics, Observer& observer) {
  Listener nobody;
  parse(source, diagnostics, nobody, &observer);
}

void recode(NalSource& source, Diagnostics& diagnostics, const NalSink& sink) {
  StreamWriter writer(diagnostics, sink);
  parse(source, diagnostics, writer);
}

}  // namespace

const Standard kStandard{decode, trace, recode};

}  // namespace bitexact::hevc
