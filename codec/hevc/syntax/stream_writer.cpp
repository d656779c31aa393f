#include "codec/hevc/syntax/stream_writer.h"

#include "codec/hevc/syntax/slice_data.h"

namespace bitexact::hevc {

// The generator uses this instance too.
template void coding_tree_unit(Writer&, const SliceSegment&, SyntaxState&, CodingTreeUnit&);

// Syntax functions take records that they may change, so each of the calls below works on a copy.
template <class Syntax>
NalUnit StreamWriter::written(Envelope nal, Syntax syntax) {
  Headers<Writer> c(diagnostics_, forger_);
  nal_unit_header(c, nal.header);
  syntax(c);
  NalUnit unit{{}, nal.framing};
  append_escaped(unit.bytes, c.coder.bytes());
  return unit;
}

void StreamWriter::vps(const Envelope& nal, const Vps& vps) {
  sink_(written(nal, [copy = vps](HeaderCoder& c) mutable { video_parameter_set_rbsp(c, copy); }));
}

void StreamWriter::sps(const Envelope& nal, const Sps& sps) {
  sink_(written(nal, [copy = sps](HeaderCoder& c) mutable { seq_parameter_set_rbsp(c, copy); }));
}

void StreamWriter::pps(const Envelope& nal, const Pps& pps) {
  sink_(
      written(nal, [copy = pps](HeaderCoder& c) mutable { pic_parameter_set_rbsp(c, copy, widest_sps()); }));
}

void StreamWriter::sei(const Envelope& nal, const std::vector<SeiMessage>& messages) {
  sink_(written(nal, [copy = messages](HeaderCoder& c) mutable { sei_rbsp(c, copy); }));
}

void StreamWriter::other(const NalUnitHeader& /*header*/, const NalUnit& nal) { sink_(nal); }

void StreamWriter::begin_slice_segment(const SliceSegment& segment) {
  walk_.begin_segment(segment);
  if (segment.header.first_slice_segment_in_pic_flag) {
    picture_bins_ = picture_bytes_ = 0;
    if (variant_signal_.begin_writing(segment.nal.header.is_irap(), segment.variants))
      sei({{PREFIX_SEI_NUT, 0, segment.nal.header.nuh_temporal_id_plus1}, {}},
          {variant_message(segment.variants)});
  }
  subset_.emplace(diagnostics_, forger_);
  slice_data_.clear();
  subset_sizes_minus1_.clear();
}

void StreamWriter::coding_tree_unit(const CodingTreeUnit& ctu) {
  ctu_ = ctu;
  if (slice_segment_data_step(*subset_, walk_, ctu_)) end_subset();
}

// A subset ends in a byte that is not 0, so emulation prevention never reaches across two.
void StreamWriter::end_subset() {
  const size_t start = slice_data_.size();
  append_escaped(slice_data_, subset_->bytes());
  subset_sizes_minus1_.push_back(static_cast<uint32_t>(slice_data_.size() - start - 1));
  picture_bins_ += subset_->bin_count();
  subset_.emplace(diagnostics_, forger_);
}

// 7.4.3.10
size_t StreamWriter::zero_words_needed() const {
  if (!walk_.complete() || !walk_.segment().variants.standard()) return 0;
  return cabac_zero_words_needed(picture_bins_, picture_bytes_, walk_.segment().sps().raw_picture_bits());
}

void StreamWriter::end_slice_segment(std::optional<size_t> cabac_zero_words) {
  end_subset();
  SliceSegment segment = walk_.segment();
  SliceSegmentHeader& h = segment.header;
  h.entry_point_offset_minus1.assign(subset_sizes_minus1_.begin(), subset_sizes_minus1_.end() - 1);
  for (const uint32_t offset : h.entry_point_offset_minus1)
    h.offset_len_minus1 = std::max(h.offset_len_minus1, floor_log2(offset | 1));
  NalUnit nal = written(segment.nal, [&](HeaderCoder& c) {
    slice_segment_header_start(c, segment);
    slice_segment_header_rest(c, segment);
  });
  nal.bytes.insert(nal.bytes.end(), slice_data_.begin(), slice_data_.end());
  picture_bytes_ += std::ssize(nal.bytes);
  const size_t words = cabac_zero_words.value_or(zero_words_needed());
  append_escaped(nal.bytes, Bytes(2 * words));
  picture_bytes_ += 3 * static_cast<int64_t>(words);
  sink_(nal);
}

}  // namespace bitexact::hevc
