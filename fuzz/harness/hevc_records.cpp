#include <tuple>
#include <variant>

#include "codec/hevc/syntax/parser.h"
#include "codec/hevc/syntax/stream_writer.h"
#include "fuzz/harness/records.h"

namespace bitexact::fuzz {
namespace {

using namespace hevc;
using Messages = std::vector<SeiMessage>;
using Record = std::variant<Bytes, Vps, Sps, Pps, std::pair<NalUnitHeader, Messages>,
                            std::tuple<NalUnitHeader, SliceSegmentHeader, Variants>,
                            std::pair<Sao, CodingTree>, std::optional<size_t>>;

class Keeper final : public Listener, public RecordKeeper<Record, StreamWriter> {
 public:
  using RecordKeeper::RecordKeeper;

  void vps(const Envelope& nal, const Vps& set) override {
    keep(Place::ends_nal_unit, set, [&](Listener& to) { to.vps(nal, set); });
  }
  void sps(const Envelope& nal, const Sps& set) override {
    keep(Place::ends_nal_unit, set, [&](Listener& to) { to.sps(nal, set); });
  }
  void pps(const Envelope& nal, const Pps& set) override {
    keep(Place::ends_nal_unit, set, [&](Listener& to) { to.pps(nal, set); });
  }
  void sei(const Envelope& nal, const Messages& messages) override {
    keep(Place::ends_nal_unit, std::pair(nal.header, messages), [&](Listener& to) { to.sei(nal, messages); });
  }
  void other(const NalUnitHeader& header, const NalUnit& nal) override {
    keep(Place::ends_nal_unit, nal.bytes, [&](Listener& to) { to.other(header, nal); });
  }
  void begin_slice_segment(const SliceSegment& segment) override {
    SliceSegment sent = segment;
    sent.variants = syntax_of(segment.variants);
    // Entry points follow from the data, and the parser checks them.
    SliceSegmentHeader header = sent.header;
    header.offset_len_minus1 = 0;
    header.entry_point_offset_minus1.clear();
    keep(Place::starts_slice, std::tuple(sent.nal.header, header, sent.variants),
         [&](Listener& to) { to.begin_slice_segment(sent); });
  }
  void coding_tree_unit(const CodingTreeUnit& ctu) override {
    keep(Place::in_slice, std::pair(ctu.sao, ctu.tree), [&](Listener& to) { to.coding_tree_unit(ctu); });
  }
  void end_slice_segment(std::optional<size_t> words) override {
    keep(Place::ends_nal_unit, words, [&](Listener& to) { to.end_slice_segment(words); });
  }
  static void release() {}
};

}  // namespace

bool check_hevc_records(const std::string& stream, std::optional<Variants> syntax) {
  return check_records_with<Keeper>(stream, syntax, parse);
}

}  // namespace bitexact::fuzz
