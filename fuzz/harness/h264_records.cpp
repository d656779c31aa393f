#include <tuple>
#include <variant>

#include "codec/h264/syntax/parser.h"
#include "codec/h264/syntax/stream_writer.h"
#include "fuzz/harness/records.h"

namespace bitexact::fuzz {
namespace {

using namespace h264;
using Messages = std::vector<SeiMessage>;
using Record = std::variant<NalUnit, std::pair<NalHeader, Sps>, std::pair<NalHeader, Pps>,
                            std::pair<NalHeader, Messages>, std::tuple<NalHeader, SliceHeader, Variants>,
                            Macroblock, std::optional<int>>;

class Keeper final : public Listener, public RecordKeeper<Record, StreamWriter> {
 public:
  using RecordKeeper::RecordKeeper;

  void sequence_parameter_set(const NalHeader& nal, const Sps& sps) override {
    keep(Place::ends_nal_unit, std::pair(nal, sps),
         [&](Listener& to) { to.sequence_parameter_set(nal, sps); });
  }
  void picture_parameter_set(const NalHeader& nal, const Pps& pps, const Sps& sps) override {
    keep(Place::ends_nal_unit, std::pair(nal, pps),
         [&](Listener& to) { to.picture_parameter_set(nal, pps, sps); });
  }
  void sei(const NalHeader& nal, const Messages& messages) override {
    keep(Place::ends_nal_unit, std::pair(nal, messages), [&](Listener& to) { to.sei(nal, messages); });
  }
  // The zeros around it may pass to a neighbour.
  void other_nal_unit(const NalUnit& nal) override {
    keep(Place::ends_nal_unit, NalUnit{nal.bytes, {}}, [&](Listener& to) { to.other_nal_unit(nal); });
  }
  void begin_slice(const Slice& slice) override {
    Slice sent = slice;
    sent.variants = syntax_of(slice.variants);
    keep(Place::starts_slice, std::tuple(sent.nal, sent.header, sent.variants),
         [&](Listener& to) { to.begin_slice(sent); });
  }
  void macroblock(const Macroblock& mb) override {
    keep(Place::in_slice, mb, [&](Listener& to) { to.macroblock(mb); });
  }
  void end_slice(std::optional<int> words) override {
    keep(Place::ends_nal_unit, words, [&](Listener& to) { to.end_slice(words); });
  }
  void end_picture() override {
    pass_on([](Listener& to) { to.end_picture(); });
  }
  // The writer may hold a NAL unit back.
  void release() {
    pass_on([](Listener& to) { to.end_stream(); });
  }
};

}  // namespace

bool check_h264_records(const std::string& stream, std::optional<Variants> syntax) {
  return check_records_with<Keeper>(stream, syntax, parse);
}

}  // namespace bitexact::fuzz
