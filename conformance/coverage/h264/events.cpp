#include <algorithm>
#include <map>

#include "codec/h264/decode/ref_pic_lists.h"
#include "conformance/coverage/h264/counters.h"

namespace bitexact::h264 {
namespace {

using probe::Event, probe::kH264;

// -1, 0 or 1. A difference of order counts could overflow.
int compare(int a, int b) { return (a > b) - (a < b); }

// Whether the map had the id with the same content (0), with another (1), or not at all (-1).
template <class Set>
int replace(std::map<int, Set>& sets, int id, const Set& set) {
  const auto [entry, is_new] = sets.try_emplace(id, set);
  return is_new ? -1 : int{std::exchange(entry->second, set) != set};
}

class Events final : public Listener {
 public:
  explicit Events(const Decoder& decoder) : decoder_(decoder), slice_(decoder.slice_context()) {}

  void sequence_parameter_set(const NalHeader& nal, const Sps& sps) override {
    count_framing(nal.framing);
    Event<kH264, "an SPS", "is repeated|gets new content">::reach(
        replace(sps_, sps.seq_parameter_set_id, sps));
    Event<kH264, "two SPSs are stored">::reach_if(sps_.size() > 1);
  }

  void picture_parameter_set(const NalHeader& nal, const Pps& pps, const Sps& /*sps*/) override {
    count_framing(nal.framing);
    Event<kH264, "a PPS", "is repeated|gets new content">::reach(
        replace(pps_, pps.pic_parameter_set_id, pps));
    latest_pps_ = pps.pic_parameter_set_id;
  }

  void sei(const NalHeader& /*nal*/, const std::vector<SeiMessage>& messages) override {
    Event<kH264, "an SEI NAL unit has several messages">::reach_if(messages.size() > 1);
  }

  void other_nal_unit(const NalUnit& nal) override {
    count_framing(nal.framing);
    const int type = type_of(nal);
    const bool reserved = type == 17 || type == 18 || type == 22 || type == 23;
    const int kind = type == 0 || type >= 24 ? 7
                     : reserved              ? 6
                     : type >= kPrefix       ? 5
                                             : type - kAccessUnitDelimiter;
    Event<kH264, "a NAL unit",
          "delimiter|end of sequence|end of stream|filler|SPS extension|of another "
          "layer|reserved|unspecified">::reach(kind);
  }

  void begin_slice(const Slice& slice) override {
    count_framing(slice.nal.framing);
    redundant_ = slice.is_redundant();
    Event<kH264, "a redundant slice">::reach_if(redundant_);
    if (redundant_) return;
    const int first_mb = slice.header.first_mb_in_slice;
    if (!std::exchange(in_picture_, true))
      begin_picture();
    else if (!slice.sps->separate_colour_plane_flag)
      Event<kH264, "slices come in arbitrary order">::reach_if(first_mb < last_first_mb_);
    last_first_mb_ = first_mb;
    Event<kH264, "slice groups", "slice_group_map_type 0..6">::reach_if(
        slice.pps->num_slice_groups_minus1 > 0, slice.pps->slice_group_map_type);
    count_lists();
  }

  void macroblock(const Macroblock& mb) override {
    if (redundant_ || mb.intra()) return;
    const MbContext at(slice_, mb.address, mb.mb_field_decoding_flag);
    for (int X = 0; X < 2; ++X)
      for (const int8_t refIdx : at.state.ref_idx[X])
        if (refIdx >= 0) count_reference(X, refIdx, at.list(X)[refIdx]);
  }

  void end_slice(std::optional<int> cabac_zero_words) override {
    Event<kH264, "a slice ends in cabac_zero_words">::reach_if(cabac_zero_words > 0);
  }

  void end_picture() override {
    in_picture_ = false;
    Event<kH264, "a picture", "pic_order_cnt_type 0..2", "top field|bottom field|frame",
          "no reference|reference">::reach(slice_.sps->pic_order_cnt_type, structure_of(slice_),
                                           slice_.is_reference());
    if (slice_.is_reference() && !slice_.IdrPicFlag()) count_marking();
    previous_ = slice_;
    previous_frame_ = decoder_.current_frame()->id;
    lone_field_ = !decoder_.current_frame()->decoded[0] || !decoder_.current_frame()->decoded[1];
    if (slice_.is_reference()) last_reference_ = slice_.header;
    if (slice_.header.marking.has_operation(5)) {
      recent_.counts = {0};
      last_reference_ = {};
    }
  }

  void end_stream() override { count_lone_field(); }

 private:
  static void count_framing(const Framing& framing) {
    Event<kH264, "a start code", "has three bytes|has four bytes|has more zeros before it">::reach(
        std::min<size_t>(framing.zeros_before, 4) - 2);
  }

  void count_lone_field() const {
    Event<kH264, "an unpaired field", "top|bottom">::reach_if(lone_field_,
                                                              previous_.header.bottom_field_flag);
  }

  void begin_picture() {
    const SliceHeader& h = slice_.header;
    before_ = decoder_.references();
    Event<kH264, "a picture takes a PPS that is not the latest">::reach_if(h.pic_parameter_set_id !=
                                                                           latest_pps_);
    if (decoder_.current_frame()->id == previous_frame_) {
      Event<kH264, "a second field", "is shown first|has its first field's count|is shown last">::reach(
          1 + compare(slice_.poc[kFrame], recent_.counts.back()));
      return;
    }
    count_lone_field();
    if (slice_.IdrPicFlag()) {
      count_idr_picture();
      recent_.counts.clear();
    } else {
      count_numbers();
    }
    const int poc = slice_.poc[kFrame];
    const int64_t depth = recent_.depth_of(poc);
    Event<kH264, "a frame is reordered", "without a VUI's bound|within a VUI's bound",
          "by one frame|by more frames">::reach_if(depth > 0, slice_.sps->vui.bitstream_restriction_flag,
                                                   depth > 1);
    Event<kH264, "an order count is negative">::reach_if(poc < 0);
    Event<kH264, "a frame's fields", "bottom first|at one time|top first">::reach_if(
        !h.field_pic_flag, 1 + compare(slice_.poc[1], slice_.poc[0]));
    recent_.add(poc);
  }

  void count_idr_picture() const {
    Event<kH264, "an IDR picture is a long-term picture">::reach_if(
        slice_.header.marking.long_term_reference_flag);
    if (!previous_.sps) return;
    const PictureFormat now = slice_.sps->format();
    const PictureFormat before = previous_.sps->format();
    const int change = now.chroma_name() != before.chroma_name() ? 3
                       : now.area() != before.area()             ? 2
                                                                 : int{*slice_.sps != *previous_.sps};
    Event<kH264, "a later IDR picture",
          "keeps the SPS|changes the SPS|changes the size|changes the chroma format">::reach(change);
    Event<kH264, "an IDR picture drops the pictures before it">::reach_if(
        slice_.header.marking.no_output_of_prior_pics_flag);
  }

  void count_numbers() const {
    const Sps& sps = *slice_.sps;
    const SliceHeader& h = slice_.header;
    const int type = sps.pic_order_cnt_type;
    const int step = (h.frame_num - previous_.header.frame_num) & (sps.MaxFrameNum() - 1);
    const bool gap = step > 1 && !previous_.header.marking.has_operation(5);
    Event<kH264, "a gap in frame_num", "pic_order_cnt_type 0..2",
          "before no reference|before a reference">::reach_if(gap, type, slice_.is_reference());
    Event<kH264, "frame_num wraps", "pic_order_cnt_type 0..2">::reach_if(
        h.frame_num < last_reference_.frame_num, type);
    const int lsb_step = h.pic_order_cnt_lsb - last_reference_.pic_order_cnt_lsb;
    const int half = sps.MaxPicOrderCntLsb() / 2;
    Event<kH264, "pic_order_cnt_lsb wraps", "backwards|forwards">::reach_if(
        lsb_step > half || lsb_step <= -half, lsb_step < 0);
  }

  void count_lists() const {
    const bool field = slice_.header.field_pic_flag;
    for (int X = 0; X < slice_.list_count(); ++X) {
      for (const ListModification& step : slice_.header.lists[X].modifications)
        Event<kH264, "a list modification", "list 0..1", "of frames|of fields",
              "subtracts|adds|names a long-term picture">::reach(X, field, step.modification_of_pic_nums_idc);
      const RefPicList& list = slice_.lists[structure_of(slice_)][X];
      for (const RefPicture& entry : list) {
        if (entry.frame == nullptr) continue;
        Event<kH264, "a picture stands twice", "in list 0..1">::reach_if(std::ranges::count(list, entry) > 1,
                                                                         X);
        Event<kH264, "a list holds a frame of a gap">::reach_if(!entry.frame->exists());
      }
    }
    if (slice_.type() != SliceType::B) return;
    RefPicLists initial = initial_ref_pic_lists(before_, slice_, slice_.poc[structure_of(slice_)]);
    if (initial[1].size() > 1) std::swap(initial[1][0], initial[1][1]);
    Event<kH264, "list 1 swaps its first entries", "of frames|of fields">::reach_if(
        initial[1].size() > 1 && initial[0] == initial[1], field);
  }

  void count_reference(int X, int refIdx, const RefPicture& picture) const {
    using Predicts = Event<
        kH264, "a block predicts", "in list 0..1",
        "from a short-term picture|from a long-term picture|from its own frame|across a wrap of frame_num|"
        "from index 15|from index 31">;
    Predicts::reach(X, picture.long_term);
    Predicts::reach_if(picture.frame == slice_.frame, X, 2);
    Predicts::reach_if(!picture.long_term && picture.frame->FrameNum > slice_.header.frame_num, X, 3);
    Predicts::reach_if(refIdx == 15 || refIdx == 31, X, 4 + refIdx / 16);
  }

  void count_marking() const {
    const DecRefPicMarking& marking = slice_.header.marking;
    const bool field = slice_.header.field_pic_flag;
    const std::vector<ReferenceFrame>& after = decoder_.references().frames();
    Event<kH264, "the sliding window releases a frame", "alone|beside long-term frames">::reach_if(
        !marking.adaptive_ref_pic_marking_mode_flag && !before_.holds(slice_.frame) &&
            after.size() == before_.frames().size(),
        std::ranges::any_of(after, is_long_term));
    Event<kH264, "16 reference frames are held">::reach_if(after.size() == 16);
    References state = before_;
    for (const MarkingOperation& operation : marking.operations) {
      const int kind = operation.memory_management_control_operation;
      Event<kH264, "marking", "operation 1..6", "in a frame|in a field">::reach(kind, field);
      const size_t held = state.frames().size() + (kind == 6 && !state.holds(slice_.frame) ? 1 : 0);
      state.apply(operation, slice_, decoder_.current_frame());
      Event<kH264, "a long-term frame loses its index",
            "to operation 3|to operation 4|to operation 5|to operation 6">::
          reach_if(state.frames().size() < held &&
                       (kind != 5 || std::ranges::any_of(before_.frames(), is_long_term)),
                   kind - 3);
    }
    for (const ReferenceFrame& entry : after)
      Event<kH264, "one field of a pair is released">::reach_if(
          entry.frame->decoded[0] && entry.frame->decoded[1] && entry.has_field(Marking::unused));
  }

  const Decoder& decoder_;
  const SliceContext& slice_;
  std::map<int, Sps> sps_;
  std::map<int, Pps> pps_;
  int latest_pps_ = -1;
  bool in_picture_ = false;
  bool redundant_ = false;
  int last_first_mb_ = 0;
  References before_;  // as the current picture finds them
  Slice previous_;     // of the picture before
  PictureId previous_frame_ = 0;
  bool lone_field_ = false;
  SliceHeader last_reference_;
  RecentCounts recent_;
};

}  // namespace

std::unique_ptr<Listener> event_counter(const Decoder& decoder) { return std::make_unique<Events>(decoder); }

}  // namespace bitexact::h264
