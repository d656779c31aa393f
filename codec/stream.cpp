#include "codec/stream.h"

#include "codec/operation.h"

namespace bitexact {
namespace {

template <class Operation>
void run(std::istream& input, const StreamOptions& options, Operation operation) {
  with_diagnostics(options, [&](Diagnostics& diagnostics) {
    DetectingSource source(ByteStreamReader(input, options.limits), options.limits);
    operation(standard_of(source.codec()), source, diagnostics);
  });
}

}  // namespace

Codec detect_codec(std::istream& input) { return DetectingSource(ByteStreamReader(input), {}).codec(); }

void decode(std::istream& input, const StreamOptions& options, const PictureSink& sink) {
  if (options.threads < 1) usage_error("decoding needs at least one thread, not {}", options.threads);
  run(input, options, [&](const Standard& standard, DetectingSource& source, Diagnostics& diagnostics) {
    standard.decode(source, diagnostics, sink, target_of(options), options.threads);
  });
}

void trace(std::istream& input, const StreamOptions& options, Observer& observer) {
  run(input, options, [&](const Standard& standard, DetectingSource& source, Diagnostics& diagnostics) {
    standard.trace(source, diagnostics, observer);
  });
}

void recode(std::istream& input, const StreamOptions& options, std::ostream& output, Variants target) {
  run(input, options, [&](const Standard& standard, DetectingSource& source, Diagnostics& diagnostics) {
    target.check_for(source.codec());
    standard.recode(
        source, diagnostics, [&](const NalUnit& nal) { write_byte_stream_nal_unit(output, nal); }, target);
  });
}

}  // namespace bitexact
