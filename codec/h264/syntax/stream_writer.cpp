#include "codec/h264/syntax/stream_writer.h"

#include "codec/h264/syntax/slice_data.h"

namespace bitexact::h264 {

HeaderCoder& StreamWriter::begin_nal_unit(NalHeader nal) {
  release_prefix();
  nal_ = {{}, nal.framing};
  nal_unit_header(c_.emplace(diagnostics_, forger_), nal);
  return *c_;
}

void StreamWriter::end_nal_unit() {
  append_escaped(nal_.bytes, c_->coder.bytes());
  sink_(nal_);
}

void StreamWriter::release_prefix() {
  if (const std::optional<NalUnit> prefix = std::exchange(prefix_, {})) sink_(*prefix);
}

void StreamWriter::other_nal_unit(const NalUnit& nal) {
  release_prefix();
  if (!nal.bytes.empty() && (nal.bytes[0] & 31) == kPrefix)
    prefix_ = nal;
  else
    sink_(nal);
}

void StreamWriter::sequence_parameter_set(const NalHeader& nal, const Sps& sps) {
  Sps record = sps;
  seq_parameter_set_rbsp(begin_nal_unit(nal), record);
  end_nal_unit();
}

void StreamWriter::picture_parameter_set(const NalHeader& nal, const Pps& pps, const Sps& sps) {
  Pps record = pps;
  pic_parameter_set_rbsp(begin_nal_unit(nal), record, sps);
  end_nal_unit();
}

void StreamWriter::sei(const NalHeader& nal, const std::vector<SeiMessage>& messages) {
  std::vector<SeiMessage> records = messages;
  sei_rbsp(begin_nal_unit(nal), records);
  end_nal_unit();
}

void StreamWriter::begin_slice(const Slice& slice) {
  const bool first = picture_.macroblocks == 0 && !slice.is_redundant();
  if (first && variant_signal_.begin_writing(slice.IdrPicFlag(), slice.variants)) {
    std::optional<NalUnit> prefix = std::exchange(prefix_, {});
    sei({0, kSei}, {variant_message(slice.variants)});
    prefix_ = std::move(prefix);
  }
  slice_ = slice;
  slice_header(begin_nal_unit(slice.nal), slice_);
  begin_slice_data(c_->coder, state_, slice_);
}

void StreamWriter::macroblock(const Macroblock& mb) {
  mb_ = mb;
  slice_data_macroblock(c_->coder, state_, mb_);
  if (!slice_.is_redundant()) ++picture_.macroblocks;
}

// 7.4.2.10 and 9.3.4.6
int StreamWriter::needed_cabac_zero_words() const {
  const int macroblocks = slice_.PicSizeInMbs() * slice_.sps->colour_planes();
  if (picture_.macroblocks < macroblocks || state_.variant) return 0;
  return static_cast<int>(cabac_zero_words_needed(picture_.BinCountsInNALunits,
                                                  picture_.NumBytesInVclNALunits,
                                                  int64_t{slice_.sps->RawMbBits()} * slice_.PicSizeInMbs()));
}

void StreamWriter::end_slice(std::optional<int> cabac_zero_words) {
  rbsp_trailing_bits(*c_);
  append_escaped(nal_.bytes, c_->coder.bytes());
  if (state_.cabac) {
    picture_.BinCountsInNALunits += c_->coder.bin_count();
    picture_.NumBytesInVclNALunits += std::ssize(nal_.bytes);
    append_escaped(nal_.bytes, Bytes(2 * size_t(cabac_zero_words.value_or(needed_cabac_zero_words()))));
  }
  sink_(nal_);
}

}  // namespace bitexact::h264
