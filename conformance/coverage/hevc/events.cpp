// The events that only the DPB sees have their probes in the decoder.
#include <map>

#include "conformance/coverage/hevc/counters.h"

namespace bitexact::hevc {
namespace {

template <probe::Text name, probe::Text... axes>
using Event = probe::Event<probe::kHevc, name, axes...>;

using Arrivals = Event<"a parameter set", "VPS|SPS|PPS", "is new|is repeated|replaces another">;
using Sequences = Event<"a sequence starts", "BLA_W_LP|BLA_W_RADL|BLA_N_LP|IDR_W_RADL|IDR_N_LP|CRA_NUT",
                        "the stream|straight after another|after an end of sequence">;

// The parameter sets of one kind, by id.
template <class Set>
class Store {
 public:
  void add(int kind, int id, const Set& set) {
    const auto old = sets_.find(id);
    const bool repeated = old != sets_.end() && old->second.set == set;
    Arrivals::reach(kind, old == sets_.end() ? 0 : repeated ? 1 : 2);
    if (!repeated) sets_[id] = {set};
  }
  bool has(int id) const { return sets_.contains(id); }
  void use(int id) {
    if (has(id)) sets_[id].used = true;
  }
  bool any_unused() const {
    return std::any_of(sets_.begin(), sets_.end(), [](auto& entry) { return !entry.second.used; });
  }

 private:
  struct Entry {
    Set set;
    bool used = false;
  };
  std::map<int, Entry> sets_;
};

void count_rps(const PictureHeader& header) {
  Event<"a short-term RPS", "in the slice header|from the SPS", "explicit|predicted">::reach(
      header.short_term_ref_pic_set_sps_flag, header.short_term.inter_ref_pic_set_prediction_flag);
  Event<"a picture may use", "references 0..8">::reach(header.NumPicTotalCurr());
  int cycles = 0;  // that the next entry adds to
  for (int i = 0; const LongTermEntry& entry : header.long_term) {
    if (i == header.num_long_term_sps) cycles = 0;
    const int msb = !entry.delta_poc_msb_present_flag  ? 0
                    : cycles > 0                       ? 3
                    : entry.delta_poc_msb_cycle_lt > 0 ? 2
                                                       : 1;
    Event<"a long-term entry", "in the slice header|from the SPS",
          "without MSB|in the same cycle|in an earlier cycle|adding to the cycle before">::
        reach(i++ < header.num_long_term_sps, msb);
    cycles |= entry.delta_poc_msb_cycle_lt;
  }
}

void count_lists(const SliceHeader& sh, const RefPicLists& lists) {
  const int pictures = sh.picture.NumPicTotalCurr();
  for (int X = 0; X < 2 && sh.list_size(X) > 0; ++X)
    Event<"a reference list", "list 0|list 1", "as it starts|modified",
          "shorter than the RPS|as long|longer">::reach(X, sh.ref_pic_list_modification_flag[X],
                                                        1 + sign(sh.list_size(X) - pictures));
  if (lists.ColPic == nullptr || sh.slice_type == kSliceI) return;
  const int X = sh.collocated_from_l0_flag ? 0 : 1;
  Event<"the collocated picture", "from list 0|from list 1", "short-term|long-term">::reach(
      X, lists.list[X][sh.collocated_ref_idx].long_term());
}

void count_changes(const Sps& before, const Sps& now) {
  using Changes = Event<"the next sequence has another",
                        "size|chroma format|bit depth|CTB size|DPB size|number of order count bits">;
  Changes::reach_if(before.format().area() != now.format().area(), 0);
  Changes::reach_if(before.chroma_format_idc != now.chroma_format_idc, 1);
  Changes::reach_if(before.BitDepth(0) != now.BitDepth(0), 2);
  Changes::reach_if(before.CtbSizeY() != now.CtbSizeY(), 3);
  Changes::reach_if(before.highest_sub_layer().max_dec_pic_buffering_minus1 !=
                        now.highest_sub_layer().max_dec_pic_buffering_minus1,
                    4);
  Changes::reach_if(before.MaxPicOrderCntLsb() != now.MaxPicOrderCntLsb(), 5);
}

class Events final : public Listener {
 public:
  explicit Events(Decoder& decoder) : decoder_(decoder) {}

  void vps(const Envelope& nal, const Vps& vps) override {
    begin_nal_unit(nal);
    vps_.add(0, vps.vps_video_parameter_set_id, vps);
  }
  void sps(const Envelope& nal, const Sps& sps) override {
    begin_nal_unit(nal);
    sps_.add(1, sps.sps_seq_parameter_set_id, sps);
  }
  void pps(const Envelope& nal, const Pps& pps) override {
    begin_nal_unit(nal);
    Event<"a PPS comes before its SPS">::reach_if(!sps_.has(pps.pps_seq_parameter_set_id));
    Event<"a PPS is above the lowest sub-layer">::reach_if(nal.header.TemporalId() > 0);
    pps_.add(2, pps.pps_pic_parameter_set_id, pps);
  }
  void sei(const Envelope& nal, const std::vector<SeiMessage>& messages) override {
    begin_nal_unit(nal);
    Event<"an SEI NAL unit", "prefix|suffix", "with one message|with several">::reach(
        nal.header.nal_unit_type == SUFFIX_SEI_NUT, messages.size() > 1);
  }

  void other(const NalUnitHeader& header, const NalUnit& nal) override {
    begin_nal_unit({header, nal.framing});
    const int type = header.nal_unit_type;
    const int kind = header.nuh_layer_id > 0 ? 0
                     : type < VPS_NUT        ? 1
                     : type >= 48            ? 3
                     : type > SUFFIX_SEI_NUT ? 2
                                             : 4 + type - AUD_NUT;
    Event<"a NAL unit",
          "of a higher layer|reserved VCL|reserved non-VCL|unspecified|delimiter|end of sequence|end of "
          "bitstream|filler">::reach(kind);
    ended_ = ended_ || (header.nuh_layer_id == 0 && (type == EOS_NUT || type == EOB_NUT));
  }

  void begin_slice_segment(const SliceSegment& segment) override {
    const SliceSegmentHeader& h = segment.header;
    using Between = Event<"between the slices of a picture", "a parameter set|SEI|filler">;
    if (!h.first_slice_segment_in_pic_flag && last_type_ >= VPS_NUT)
      Between::reach(last_type_ <= PPS_NUT          ? 0
                     : last_type_ == FD_NUT         ? 2
                     : last_type_ <= SUFFIX_SEI_NUT ? 1
                                                    : -1);
    begin_nal_unit(segment.nal);
    if (h.first_slice_segment_in_pic_flag)
      begin_picture(segment);
    else if (!h.dependent_slice_segment_flag)
      Event<"slices in a row", "B|P|I", "then B|then P|then I">::reach(segment_.header.slice.slice_type,
                                                                       h.slice.slice_type);
    segment_ = segment;
  }

  void coding_tree_unit(const CodingTreeUnit& ctu) override {
    const CtbPlace& place = ctu.place;
    const SliceSegmentHeader& h = segment_.header;
    if (decoder_.current_picture() == nullptr) return;
    Event<"a CTB is cut", "on the right|below|on both sides", "CTB 16|CTB 32|CTB 64">::reach(
        (place.x + place.size > place.picture_width) + 2 * (place.y + place.size > place.picture_height) - 1,
        floor_log2(place.size) - 4);
    if (place.CtbAddrInRs != h.slice_segment_address) return;
    count_lists(h.slice, decoder_.context(place).references);
    const int parallel =
        segment_.pps().entropy_coding_sync_enabled_flag ? 2 : segment_.pps().tiles_enabled_flag;
    Event<"a later slice segment", "independent|dependent", "in a plain picture|among tiles|with wavefronts",
          "within a row|at the left edge">::reach_if(place.CtbAddrInRs > 0, h.dependent_slice_segment_flag,
                                                     parallel, place.x == 0);
    Event<"a slice segment starts a tile", "independent|dependent">::reach_if(
        place.CtbAddrInRs > 0 && parallel == 1 && place.starts_subset, h.dependent_slice_segment_flag);
  }

  void end_slice_segment(std::optional<size_t> cabac_zero_words) override {
    Event<"cabac_zero_words">::reach_if(cabac_zero_words.value_or(0) > 0);
  }

  void end_of_stream() override {
    using Unused = Event<"a parameter set is never used", "VPS|SPS|PPS">;
    Unused::reach_if(vps_.any_unused(), 0);
    Unused::reach_if(sps_.any_unused(), 1);
    Unused::reach_if(pps_.any_unused(), 2);
  }

 private:
  void begin_nal_unit(const Envelope& nal) {
    using Zeros =
        Event<"a start code", "of three bytes|of four bytes|after trailing zeros|after leading zeros">;
    Zeros::reach(nal.framing.zeros_before <= 3 ? nal.framing.zeros_before - 2 : last_type_ < 0 ? 3 : 2);
    Event<"zero bytes end the stream">::reach_if(nal.framing.zeros_after > 0);
    last_type_ = nal.header.nal_unit_type;
  }

  void begin_picture(const SliceSegment& segment) {
    const NalUnitHeader& nal = segment.nal.header;
    const bool first = segment_.active.sps == nullptr;
    vps_.use(segment.sps().sps_video_parameter_set_id);
    sps_.use(segment.sps().sps_seq_parameter_set_id);
    pps_.use(segment.header.slice_pic_parameter_set_id);
    if (nal.is_irap()) {
      const bool starts = first || ended_ || nal.nal_unit_type != CRA_NUT;
      Sequences::reach_if(starts, nal.nal_unit_type - BLA_W_LP, first ? 0 : ended_ ? 2 : 1);
      Event<"a CRA picture lies within a sequence">::reach_if(!starts);
      if (starts && !first) count_changes(segment_.sps(), segment.sps());
      irap_kind_ = !starts ? 3 : nal.nal_unit_type == CRA_NUT ? 2 : nal.is_idr();
    }
    ended_ = false;
    Event<"a leading picture", "RADL|RASL",
          "of a BLA picture|of an IDR picture|of a first CRA picture|of a later CRA picture">::
        reach_if(nal.is_leading(), nal.is_rasl(), irap_kind_);
    if (decoder_.current_picture() == nullptr) return;
    Event<"a decoded picture",
          "TRAIL_N|TRAIL_R|TSA_N|TSA_R|STSA_N|STSA_R|RADL_N|RADL_R|RASL_N|RASL_R">::reach(nal.nal_unit_type);
    Event<"a picture is in a sub-layer", "TemporalId 0..6">::reach(nal.TemporalId());
    Event<"the PPS changes within a sequence">::reach_if(!nal.is_irap() &&
                                                         segment.active.pps != segment_.active.pps);
    if (!nal.is_idr()) count_rps(segment.header.slice.picture);
  }

  Decoder& decoder_;
  Store<Vps> vps_;
  Store<Sps> sps_;
  Store<Pps> pps_;
  SliceSegment segment_;
  int last_type_ = -1;
  int irap_kind_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Listener> event_counter(Decoder& decoder) { return std::make_unique<Events>(decoder); }

}  // namespace bitexact::hevc
