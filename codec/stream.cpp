#include "codec/stream.h"

#include <deque>

#include "codec/h264/h264.h"
#include "codec/hevc/hevc.h"
#include "codec/standard.h"

namespace bitexact {
namespace {

// Neither standard's SPS header is a NAL unit header that a stream of the other can have before its own SPS.
std::optional<Codec> codec_of_sps(const Bytes& nal) {
  if (nal.size() < 2) return {};
  if (nal[0] == 0x42 && nal[1] == 0x01) return Codec::hevc;
  if ((nal[0] & 0x9f) == 7) return Codec::h264;
  return {};
}

// Looks ahead for the codec, then gives every NAL unit from the start.
class DetectingSource final : public NalSource {
 public:
  DetectingSource(std::istream& input, const Limits& limits) : reader_(input, limits) {
    size_t held = 0;
    for (NalUnit nal; !codec_ && held < limits.nal_unit_bytes && reader_.next(nal);) {
      codec_ = codec_of_sps(nal.bytes);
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

template <class Operation, class Target>
void run(std::istream& input, const StreamOptions& options, Operation Standard::*operation, Target&& target) {
  Diagnostics diagnostics;
  diagnostics.strict = options.strict;
  diagnostics.warn = options.warn;
  diagnostics.limits = options.limits;
  DetectingSource source(input, options.limits);
  try {
    (standard_of(source.codec()).*operation)(source, diagnostics, target);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage) throw;  // the place in the stream is not its cause
    throw Error(error.kind(), diagnostics.where.prefix(error.what()));
  }
}

}  // namespace

const char* codec_name(Codec codec) { return codec == Codec::h264 ? "h264" : "hevc"; }

std::optional<Codec> codec_named(std::string_view name) {
  for (const Codec codec : {Codec::h264, Codec::hevc})
    if (name == codec_name(codec)) return codec;
  return {};
}

const char* codec_extension(Codec codec) { return codec == Codec::h264 ? ".264" : ".265"; }

Codec detect_codec(std::istream& input) { return DetectingSource(input, {}).codec(); }

void decode(std::istream& input, const StreamOptions& options, const PictureSink& sink) {
  run(input, options, &Standard::decode, sink);
}

void trace(std::istream& input, const StreamOptions& options, Observer& observer) {
  run(input, options, &Standard::trace, observer);
}

void recode(std::istream& input, const StreamOptions& options, std::ostream& output) {
  run(input, options, &Standard::recode,
      NalSink([&](const NalUnit& nal) { write_byte_stream_nal_unit(output, nal); }));
}

}  // namespace bitexact
