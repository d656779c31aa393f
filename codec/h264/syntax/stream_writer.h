// Turns records into NAL units.
#pragma once

#include <optional>

#include "codec/coder/variant_signal.h"
#include "codec/coder/writer.h"
#include "codec/h264/syntax/listener.h"
#include "codec/h264/syntax/slice_state.h"

namespace bitexact::h264 {

class StreamWriter : public Listener {
 public:
  // For `forger`, see Writer.
  StreamWriter(Diagnostics& diagnostics, NalSink sink, Chooser* forger = nullptr)
      : diagnostics_(diagnostics), sink_(std::move(sink)), forger_(forger) {}

  void sequence_parameter_set(const NalHeader& nal, const Sps& sps) override;
  void picture_parameter_set(const NalHeader& nal, const Pps& pps, const Sps& sps) override;
  void sei(const NalHeader& nal, const std::vector<SeiMessage>& messages) override;
  void other_nal_unit(const NalUnit& nal) override;
  void begin_slice(const Slice& slice) override;
  void macroblock(const Macroblock& mb) override;
  void end_slice(std::optional<int> cabac_zero_words) override;
  void end_picture() override { picture_ = {}; }
  void end_stream() override { release_prefix(); }

 private:
  HeaderCoder& begin_nal_unit(NalHeader nal);
  void end_nal_unit();
  void release_prefix();
  int needed_cabac_zero_words() const;

  Diagnostics& diagnostics_;
  NalSink sink_;
  Chooser* forger_;
  std::optional<Headers<Writer>> c_;
  NalUnit nal_;
  VariantSignal variant_signal_{Codec::h264};
  std::optional<NalUnit> prefix_;  // waits, since the variant message may have to go before it
  Slice slice_;
  SliceState state_;
  Macroblock mb_;
  struct {
    int macroblocks = 0;
    int64_t BinCountsInNALunits = 0;
    int64_t NumBytesInVclNALunits = 0;
  } picture_;
};

}  // namespace bitexact::h264
