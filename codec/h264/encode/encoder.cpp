#include "codec/h264/encode/encoder.h"

#include "codec/h264/encode/headers.h"
#include "codec/h264/encode/macroblock_search.h"
#include "codec/h264/stream_builder.h"

namespace bitexact::h264 {
namespace {

class Encoder final : public PictureEncoder {
 public:
  explicit Encoder(const SequencePlan& sequence)
      : sequence_(sequence), headers_(sequence), stream_(diagnostics_, sequence.stream, sequence.pictures) {}

  PictureFormat format() const override { return headers_.sps().format(); }

  void encode(const PicturePlan& plan, const Picture& source) override {
    const Slice slice = headers_.next_slice(plan);
    if (slice.IdrPicFlag()) {
      stream_.writer.sequence_parameter_set({1, kSps}, *slice.sps);
      stream_.writer.picture_parameter_set({1, kPps}, *slice.pps, *slice.sps);
    }
    stream_.begin_slice(slice);
    const SliceContext& context = stream_.decoder.slice_context();
    const Judge judge(plan, sequence_.options.lossless, source, *context.frame->output.picture);
    MacroblockSearch search(context, judge);
    for (int address = 0; address < slice.PicSizeInMbs(); ++address)
      stream_.macroblock(search.choose(address));
    stream_.end_slice();
    stream_.end_picture();
  }

  void finish() override { stream_.decoder.end_stream(); }

 private:
  const SequencePlan& sequence_;
  Diagnostics diagnostics_ = strict_diagnostics(sequence_.options.limits);
  HeaderMaker headers_;
  StreamBuilder stream_;
};

}  // namespace

std::unique_ptr<PictureEncoder> make_encoder(const SequencePlan& sequence) {
  return std::make_unique<Encoder>(sequence);
}

}  // namespace bitexact::h264
