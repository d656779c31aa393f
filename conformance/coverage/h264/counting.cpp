#include "codec/h264/syntax/cavlc_tables.h"
#include "codec/h264/syntax/contexts.h"
#include "codec/h264/syntax/parser.h"
#include "codec/h264/syntax/residual_cavlc.h"
#include "conformance/coverage/h264/counters.h"

namespace bitexact::h264 {
namespace {

using probe::Place;

using Bins = probe::Points<probe::kH264, probe::Kind::context, "", "ctxIdx 0..1023",
                           "I slice|cabac_init_idc 0|cabac_init_idc 1|cabac_init_idc 2", "bin 0..1">;

class Counter final : public Listener, public ElementCounter {
 public:
  Counter(Diagnostics& diagnostics, const PictureSink& sink)
      : ElementCounter(Codec::h264), decoder_(diagnostics, sink) {}

  void bin(int ctxIdx, bool value) override {
    if (ctxIdx < 0 || redundant_) return;
    Bins::reach(ctxIdx, column_, value);
    for (int i = 0; i < 2; ++i) InitialisationProbe::reach(ctxIdx, column_, i);
  }

  void sequence_parameter_set(const NalHeader& nal, const Sps& sps) override {
    for (Listener* listener : listeners_) listener->sequence_parameter_set(nal, sps);
  }
  void picture_parameter_set(const NalHeader& nal, const Pps& pps, const Sps& sps) override {
    for (Listener* listener : listeners_) listener->picture_parameter_set(nal, pps, sps);
  }
  void sei(const NalHeader& nal, const std::vector<SeiMessage>& messages) override {
    for (Listener* listener : listeners_) listener->sei(nal, messages);
  }
  void other_nal_unit(const NalUnit& nal) override {
    for (Listener* listener : listeners_) listener->other_nal_unit(nal);
  }
  void begin_slice(const Slice& slice) override {
    column_ = initialisation_column(slice);
    redundant_ = slice.is_redundant();
    for (Listener* listener : listeners_) listener->begin_slice(slice);
  }
  void macroblock(const Macroblock& mb) override {
    for (Listener* listener : listeners_) listener->macroblock(mb);
    if (!redundant_) count_macroblock(decoder_.slice_context(), mb);
  }
  void end_slice(std::optional<int> cabac_zero_words) override {
    for (Listener* listener : listeners_) listener->end_slice(cabac_zero_words);
  }
  void end_picture() override {
    for (Listener* listener : listeners_) listener->end_picture();
  }
  void end_stream() override {
    for (Listener* listener : listeners_) listener->end_stream();
  }

 private:
  Decoder decoder_;
  std::unique_ptr<Listener> events_ = event_counter(decoder_);
  std::unique_ptr<Listener> corners_ = corner_counter(decoder_);
  std::array<Listener*, 3> listeners_{&decoder_, events_.get(), corners_.get()};
  int column_ = 0;
  bool redundant_ = false;
};

// Table 9-11. ctxIdx 276 is the terminating bin, which has no state.
bool context_exists(Place at) {
  return at[0] != 276 && (at[0] <= 10 ? at[1] == 0 : at[0] >= 60 || at[1] > 0);
}

void shape_table_points() {
  using probe::keep_only;
  keep_only(Bins::first_point(), context_exists);
  keep_only(InitialisationProbe::first_point(), context_exists);
  keep_only(DefaultListProbe::first_point(), [](Place at) { return at[0] >= 2 || at[1] < 16; });
  keep_only(CodedBlockPatternProbe::first_point(), [](Place at) { return at[0] == 1 || at[2] < 16; });
  keep_only(CoeffTokenProbe::first_point(), [](Place at) {
    return at[1] <= CoeffToken{at[0] < 4 ? 16 : at[0] == 4 ? 4 : 8, 3}.row();
  });
  keep_only(TotalZerosProbe::first_point(), [](Place at) {
    const int maxNumCoeff = at[0] == 0 ? 16 : 4 * at[0];
    return at[1] < maxNumCoeff && at[2] <= maxNumCoeff - at[1];
  });
  keep_only(RunBeforeProbe::first_point(), [](Place at) { return at[0] == 7 || at[1] <= at[0]; });
}

}  // namespace

const Counting& counting() {
  static const Counting made = counting_with<Decoder, Counter>({shape_table_points, shape_macroblock_points});
  return made;
}

}  // namespace bitexact::h264
