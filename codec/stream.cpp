#include "codec/stream.h"

#include <deque>
#include <new>
#include <utility>

#include "codec/h264/h264.h"
#include "codec/hevc/hevc.h"
#include "codec/standard.h"

namespace bitexact {
namespace {

// Looks ahead for the codec, then gives every NAL unit from the start.
class DetectingSource final : public NalSource {
 public:
  DetectingSource(std::istream& input, const Limits& limits) : reader_(input, limits) {
    size_t held = 0;
    for (NalUnit nal; !codec_ && reader_.next(nal);) {
      if (std::cmp_greater(held, limits.nal_unit_bytes))
        unsupported("no sequence parameter set comes within the limit of {} bytes (max-nal-unit-bytes)",
                    limits.nal_unit_bytes);
      codec_ = codec_of_sps(nal);
      held += sizeof nal + nal.bytes.size();
      ahead_.push_back(nal);
    }
    if (!codec_) invalid("", "not an H.264 or HEVC stream: it has no sequence parameter set");
  }

  Codec codec() const { return *codec_; }

  bool next(NalUnit& nal) override {
    if (ahead_.empty()) return reader_.next(nal);
    nal = std::move(ahead_.front());
    ahead_.pop_front();
    return true;
  }

 private:
  ByteStreamReader reader_;
  std::deque<NalUnit> ahead_;
  std::optional<Codec> codec_;
};

const Standard& standard_of(Codec codec) { return codec == Codec::h264 ? h264::kStandard : hevc::kStandard; }

template <class Operation>
void run(std::istream& input, const StreamOptions& options, Operation operation) {
  Diagnostics diagnostics;
  diagnostics.strict = options.strict;
  diagnostics.warn = options.warn;
  diagnostics.limits = options.limits;
  diagnostics.check_picture_hashes = options.check_picture_hashes;
  try {
    DetectingSource source(input, options.limits);
    operation(standard_of(source.codec()), source, diagnostics);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage) throw;  // the place in the stream is not its cause
    throw Error(error.kind(), diagnostics.where.prefix(error.what()));
  } catch (const std::bad_alloc&) {
    unsupported("{}", diagnostics.where.prefix("the stream needs more memory than the system gives"));
  }
}

}  // namespace

Codec detect_codec(std::istream& input) { return DetectingSource(input, {}).codec(); }

void decode(std::istream& input, const StreamOptions& options, const PictureSink& sink) {
  if (options.threads < 1) usage_error("decoding needs at least one thread, not {}", options.threads);
  run(input, options, [&](const Standard& standard, DetectingSource& source, Diagnostics& diagnostics) {
    standard.decode(source, diagnostics, sink, options.plain_kernels ? Target::plain : best_target(),
                    options.threads);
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
