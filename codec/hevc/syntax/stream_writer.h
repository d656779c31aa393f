// Turns records into NAL units.
#pragma once

#include <optional>

#include "codec/coder/variant_signal.h"
#include "codec/coder/writer.h"
#include "codec/hevc/syntax/listener.h"
#include "codec/hevc/syntax/picture_walk.h"

namespace bitexact::hevc {

// Entry points are worked out from the data; offset_len_minus1 grows if they need it.
class StreamWriter : public Listener {
 public:
  // For `forger`, see Writer.
  StreamWriter(Diagnostics& diagnostics, NalSink sink, Chooser* forger = nullptr)
      : diagnostics_(diagnostics), sink_(std::move(sink)), forger_(forger), walk_(diagnostics) {}

  void vps(const Envelope& nal, const Vps& vps) override;
  void sps(const Envelope& nal, const Sps& sps) override;
  void pps(const Envelope& nal, const Pps& pps) override;
  void sei(const Envelope& nal, const std::vector<SeiMessage>& messages) override;
  void other(const NalUnitHeader& header, const NalUnit& nal) override;
  void begin_slice_segment(const SliceSegment& segment) override;
  void coding_tree_unit(const CodingTreeUnit& ctu) override;
  void end_slice_segment(std::optional<size_t> cabac_zero_words) override;

 private:
  template <class Syntax>
  NalUnit written(Envelope nal, Syntax syntax);
  void end_subset();
  size_t zero_words_needed() const;

  Diagnostics& diagnostics_;
  NalSink sink_;
  Chooser* forger_;
  PictureWalk walk_;
  VariantSignal variant_signal_{Codec::hevc};
  CodingTreeUnit ctu_;
  std::optional<Writer> subset_;
  Bytes slice_data_;  // with emulation prevention
  std::vector<uint32_t> subset_sizes_minus1_;
  int64_t picture_bins_ = 0;
  int64_t picture_bytes_ = 0;
};

}  // namespace bitexact::hevc
