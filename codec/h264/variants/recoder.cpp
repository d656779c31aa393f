#include "codec/h264/variants/recoder.h"

#include "codec/h264/variants/sign_block.h"
#include "codec/h264/variants/sign_translator.h"

namespace bitexact::h264 {

Recoder::Recoder(Diagnostics& diagnostics, NalSink sink, Variants target)
    : StreamWriter(diagnostics, std::move(sink)),
      decoder_(diagnostics, [](const OutputPicture& /*picture*/) {}),
      target_(target) {
  decoder_.require_references();
}

// A failure waits for the first CABAC slice: if none comes, that is the thing to report.
template <class Step>
void Recoder::decode(Step step) {
  const Variants cause = predicts_signs(source_) ? source_ : target_;
  if (!predicts_signs(cause)) return;
  try {
    if (!failure_) step();
  } catch (const Error& error) {
    failure_.emplace(error.kind(),
                     fmt::format("{} needs every picture decoded, with all its references, but {}",
                                 cause.names(), error.what()));
  }
  if (failure_ && has_cabac_) throw Error(*failure_);
}

void Recoder::other_nal_unit(const NalUnit& nal) {
  decode([&] { decoder_.other_nal_unit(nal); });
  StreamWriter::other_nal_unit(nal);
}

void Recoder::begin_slice(const Slice& slice) {
  source_ = slice.variants;
  redundant_ = slice.is_redundant();
  has_cabac_ = has_cabac_ || slice.pps->entropy_coding_mode_flag;
  decode([&] { decoder_.begin_slice(slice); });
  Slice recoded = slice;
  recoded.variants = target_;
  StreamWriter::begin_slice(recoded);
}

// A redundant slice is never decoded, so its differences are its signs.
void Recoder::macroblock(const Macroblock& mb) {
  if (redundant_ || !(predicts_signs(source_) || predicts_signs(target_)))
    return StreamWriter::macroblock(mb);
  respelled_ = mb;
  decode([&] { decode_and_respell(decoder_.slice_context(), respelled_, source_, target_); });
  StreamWriter::macroblock(respelled_);
}

void Recoder::end_slice(std::optional<int> cabac_zero_words) {
  StreamWriter::end_slice(source_.standard() && target_.standard() ? cabac_zero_words : std::nullopt);
}

void Recoder::end_picture() {
  decode([&] { decoder_.end_picture(); });
  StreamWriter::end_picture();
}

void Recoder::end_stream() {
  if (!has_cabac_ && !target_.standard())
    usage_error("the stream has no CABAC slice, and {} changes only those", target_.names());
  StreamWriter::end_stream();
}

}  // namespace bitexact::h264
