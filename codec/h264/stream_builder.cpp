#include "codec/h264/stream_builder.h"

#include "codec/h264/variants/sign_translator.h"

namespace bitexact::h264 {

StreamBuilder::StreamBuilder(Diagnostics& diagnostics, NalSink nal_sink, PictureSink picture_sink)
    : decoder(diagnostics, std::move(picture_sink)),
      writer(diagnostics, [this](const NalUnit& nal) { in_picture_ ? held_.push_back(nal) : sink_(nal); }),
      sink_(std::move(nal_sink)) {}

void StreamBuilder::begin_slice(const Slice& slice) {
  in_picture_ = !slice.is_redundant();
  decoder.begin_slice(slice);
  writer.begin_slice(slice);
}

void StreamBuilder::macroblock(Macroblock mb) {
  const SliceContext& slice = decoder.slice_context();
  if (in_picture_) decode_and_respell(slice, mb, {}, slice.variants);
  writer.macroblock(mb);
}

void StreamBuilder::end_picture() {
  in_picture_ = false;
  decoder.end_picture();
  writer.end_picture();
  writer.sei({0, kSei}, {picture_hash_message(decoder.picture_hash())});
  for (const NalUnit& nal : std::exchange(held_, {})) sink_(nal);
}

}  // namespace bitexact::h264
