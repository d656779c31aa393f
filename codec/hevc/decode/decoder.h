// The decoding process (8.1.3): records in, pictures out.
#pragma once

#include "codec/hevc/decode/dpb.h"
#include "codec/hevc/decode/sao.h"
#include "codec/hevc/syntax/listener.h"
#include "codec/threads/later_stages.h"

namespace bitexact::hevc {

class Decoder final : public Listener {
 public:
  Decoder(Diagnostics& diagnostics, PictureSink sink, const DecoderSetup& setup = {})
      : diagnostics_(diagnostics), setup_(setup), dpb_(diagnostics, std::move(sink)) {}

  void picture_hash(const PictureHash& hash) override;
  void other(const NalUnitHeader& header, const NalUnit& nal) override;
  void begin_slice_segment(const SliceSegment& segment) override;
  // It may be called again with another record for the same CTU, also after it has thrown.
  void coding_tree_unit(const CodingTreeUnit& ctu) override;
  void end_slice_segment(std::optional<size_t> cabac_zero_words) override;
  void end_of_stream() override { dpb_.flush(true); }

  // The complete pictures that have not been put out, in output order.
  std::vector<OutputPicture> waiting() const { return dpb_.waiting(); }

  // The picture begun last; null if it is a RASL picture that cannot be decoded.
  const Picture* current_picture() const { return skipping_ ? nullptr : &picture_.samples(); }
  // For an encoder to try blocks in the current slice.
  SliceContext context(const CtbPlace& place) {
    return {picture_.sps(), picture_.pps(), slice_, lists_, picture_, place, diagnostics_};
  }

 private:
  void begin_picture(const SliceSegment& segment);
  void check_sequence(const SliceSegment& segment, bool starts_sequence);
  int picture_order_count(const SliceSegment& segment, bool starts_sequence);
  void prepare_maps(const ActiveParameterSets& active);
  void filter_rows_before(int end);
  void end_picture();

  Diagnostics& diagnostics_;
  DecoderSetup setup_;
  Dpb dpb_;
  SequenceRules rules_{diagnostics_};
  CurrentPicture picture_;
  SaoFilter sao_;
  SliceHeader slice_;
  RefPicLists lists_;
  const DecodedPicture* ColPic_ = nullptr;
  int64_t pictures_ = 0;
  int slices_ = 0;  // in the current picture
  int ctbs_ = 0;
  int filtered_rows_ = 0;
  int last_address_ = -1;
  int previous_QpY_ = 0;  // at the end of the CTU before that one
  int last_QpY_ = 0;
  int prevTid0Poc_ = 0;
  std::optional<PictureHash> early_hash_;  // one that came before the last slice segment
  bool sequence_ended_ = true;
  bool bitstream_ended_ = true;
  bool NoRaslOutputFlag_ = true;  // of the last IRAP picture
  bool skipping_ = true;
};

}  // namespace bitexact::hevc
