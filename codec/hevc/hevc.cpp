#include "codec/hevc/hevc.h"

#include "codec/hevc/decode/decoder.h"
#include "codec/hevc/decode/relay.h"
#include "codec/hevc/syntax/parser.h"
#include "codec/hevc/syntax/stream_writer.h"

namespace bitexact::hevc {
namespace {

// Writes the same records in another syntax.
class Recoder final : public StreamWriter {
 public:
  Recoder(Diagnostics& diagnostics, const NalSink& sink, Variants target)
      : StreamWriter(diagnostics, sink), target_(target) {}

  void begin_slice_segment(const SliceSegment& segment) override {
    stays_standard_ = segment.variants.standard() && target_.standard();
    SliceSegment recoded = segment;
    recoded.variants = target_;
    StreamWriter::begin_slice_segment(recoded);
  }

  void end_slice_segment(std::optional<size_t> cabac_zero_words) override {
    StreamWriter::end_slice_segment(stays_standard_ ? cabac_zero_words : std::nullopt);
  }

 private:
  Variants target_;
  bool stays_standard_ = true;
};

}  // namespace

const Standard kStandard{decode_in_stages<Decoder, Relay>, trace_with<Listener>, recode_with<Recoder>};

}  // namespace bitexact::hevc
