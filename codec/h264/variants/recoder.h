// Writes the records of a stream in another syntax.
#pragma once

#include <optional>

#include "codec/h264/decode/decoder.h"
#include "codec/h264/syntax/stream_writer.h"

namespace bitexact::h264 {

// It decodes only where one of the two syntaxes predicts signs.
class Recoder final : public StreamWriter {
 public:
  Recoder(Diagnostics& diagnostics, NalSink sink, Variants target);

  void other_nal_unit(const NalUnit& nal) override;
  void begin_slice(const Slice& slice) override;
  void macroblock(const Macroblock& mb) override;
  void end_slice(std::optional<int> cabac_zero_words) override;
  void end_picture() override;
  void end_stream() override;

 private:
  template <class Step>
  void decode(Step step);

  Decoder decoder_;
  Variants source_;  // of the latest slice
  Variants target_;
  bool redundant_ = false;
  bool has_cabac_ = false;
  std::optional<Error> failure_;  // of the decoder
  Macroblock respelled_;
};

}  // namespace bitexact::h264
