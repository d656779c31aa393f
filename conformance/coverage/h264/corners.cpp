// A point for each kind of legal stream that has broken real decoders. Each has the name of its directed
// stream.
#include <algorithm>
#include <cstdlib>

#include "codec/h264/decode/ref_pic_lists.h"
#include "conformance/coverage/h264/counters.h"

namespace bitexact::h264 {
namespace {

template <probe::Text name>
using Corner = probe::Corner<probe::kH264, name>;

bool differ(Mv a, Mv b) { return std::abs(a.x - b.x) >= 4 || std::abs(a.y - b.y) >= 4; }

class Corners final : public Listener {
 public:
  explicit Corners(const Decoder& decoder) : decoder_(decoder), slice_(decoder.slice_context()) {}

  void begin_slice(const Slice& slice) override {
    redundant_ = slice.is_redundant();
    if (redundant_) return;
    if (types_.empty()) begin_picture();
    types_.push_back(slice.type());
    has_b_slices_ = has_b_slices_ || slice.type() == SliceType::B;
    initial_ = initial_ref_pic_lists(decoder_.references(), slice, slice_.poc[structure_of(slice)])[0];
    constexpr std::array kAlternating{SliceType::I, SliceType::P, SliceType::I, SliceType::P};
    Corner<"alternating-slice-types">::reach_if(std::ranges::equal(types_, kAlternating));
  }

  void macroblock(const Macroblock& mb) override {
    if (redundant_) return;
    const MbContext at(slice_, mb.address, mb.mb_field_decoding_flag);
    const bool filtered = slice_.header.disable_deblocking_filter_idc != 1 && mb.QPY >= 20;
    mb.intra() ? count_intra(at, mb, filtered) : count_inter(at, mb, filtered);
    const Pps& pps = *slice_.pps;
    if (!pps.entropy_coding_mode_flag && mb.transform_size_8x8_flag && mb.levels[0].coded != 0 &&
        (pps.pic_scaling_matrix_present_flag || at.sps.seq_scaling_matrix_present_flag))
      scaled_8x8_[mb.intra()] = true;
    Corner<"cavlc-8x8-scaling-lists">::reach_if(scaled_8x8_[0] && scaled_8x8_[1]);
  }

  void end_picture() override {
    types_.clear();
    for (const MarkingOperation& operation : slice_.header.marking.operations)
      if (operation.memory_management_control_operation == 4 && operation.max_long_term_frame_idx_plus1 == 0)
        released_long_term_ = released_long_term_ || long_term_before_ > 0;
    if (slice_.header.marking.has_operation(5)) recent_.counts = {0};
  }

  void end_stream() override {
    Corner<"reordering-without-b-slices">::reach_if(deepest_ >= 2 && !has_b_slices_);
  }

 private:
  void begin_picture() {
    long_term_before_ = std::ranges::count_if(decoder_.references().frames(), is_long_term);
    Corner<"cropped-top">::reach_if(slice_.sps->frame_crop_top_offset > 0);
    if (slice_.IdrPicFlag()) {
      recent_.counts.clear();
      released_long_term_ = false;
    }
    if (slice_.header.field_pic_flag) return;
    const int poc = slice_.poc[kFrame];
    const int64_t depth = recent_.depth_of(poc);
    Corner<"deeper-reordering-later">::reach_if(depth > deepest_ && recent_.counts.size() >= 5 &&
                                                !slice_.sps->vui.bitstream_restriction_flag);
    deepest_ = std::max(deepest_, depth);
    recent_.add(poc);
  }

  void count_intra(const MbContext& at, const Macroblock& mb, bool filtered) const {
    const auto is_8x8 = [](const DecodedMb& other) { return other.intra && other.transform_size_8x8_flag; };
    const bool nxn = mb.prediction == Prediction::intra_nxn;
    Corner<"constrained-intra-8x8">::reach_if(
        nxn && slice_.pps->constrained_intra_pred_flag &&
        (is_8x8(*at.neighbours.above) || is_8x8(*at.neighbours.left(0).mb)));
    Corner<"monochrome-intra-8x8">::reach_if(at.sps.chroma_format_idc == 0 && is_8x8(at.state));
    Corner<"unequal-chroma-offsets">::reach_if(filtered && at.sps.subsampled_chroma() &&
                                               std::abs(at.state.qp[1] - at.state.qp[2]) >= 6);
  }

  void count_inter(const MbContext& at, const Macroblock& mb, bool filtered) const {
    const DecodedMb& q = at.state;
    const DecodedMb& left = *at.neighbours.left(0).mb;
    const DecodedMb& above = *at.neighbours.above;
    const auto is_bare = [&](const DecodedMb& p) {
      return filtered && p.available() && !p.intra && p.field == q.field && (p.coded | q.coded) == 0;
    };
    const auto moves_in_list_1 = [&](const DecodedMb& p) {
      return is_bare(p) && p.one_motion && p.ref_idx[0][0] < 0 && differ(p.mv[1][0], q.mv[1][0]);
    };
    Corner<"list-1-edges">::reach_if(slice_.type() == SliceType::B && mb.mb_type == 2 &&
                                     moves_in_list_1(left) && moves_in_list_1(above));
    Corner<"one-picture-at-two-indices">::reach_if(
        slice_.type() == SliceType::P && is_bare(left) && left.ref_idx[0][1] != q.ref_idx[0][0] &&
        left.ref_picture[0][1] == q.ref_picture[0][0] && !differ(left.mv[0][3], q.mv[0][0]));
    for (const int i8x8 : {0, 3})
      Corner<"bi-predicted-halves">::reach_if(mb.NumMbPart == 2 && q.ref_idx[0][i8x8] >= 0 &&
                                              q.ref_idx[1][i8x8] >= 0 &&
                                              q.ref_picture[0][i8x8] != q.ref_picture[1][i8x8]);
    if (q.ref_idx[0][0] >= 0 && at.structure == structure_of(slice_))
      count_reference(q.ref_idx[0][0], at.list(0));
  }

  void count_reference(size_t refIdx, const RefPicList& list) const {
    const std::vector<ListModification>& steps = slice_.header.lists[0].modifications;
    Corner<"long-term-modification">::reach_if(slice_.pps->entropy_coding_mode_flag &&
                                               long_term_before_ >= 2 && refIdx < steps.size() &&
                                               steps[refIdx].long_term_pic_num > 0);
    Corner<"shifted-list-entries">::reach_if(!steps.empty() && refIdx >= steps.size() &&
                                             refIdx < initial_.size() && list[refIdx] != initial_[refIdx]);
    Corner<"mmco-4-releases-long-term">::reach_if(released_long_term_);
    const auto is_of_gap = [](const RefPicture& entry) {
      return entry.frame != nullptr && !entry.frame->exists();
    };
    Corner<"gap-in-frame-num">::reach_if(std::ranges::any_of(std::span(list).first(refIdx), is_of_gap));
  }

  const Decoder& decoder_;
  const SliceContext& slice_;
  bool redundant_ = false;
  std::vector<SliceType> types_;  // of the current picture's slices
  RefPicList initial_;            // list 0 of the current slice
  int64_t long_term_before_ = 0;
  bool released_long_term_ = false;
  std::array<bool, 2> scaled_8x8_{};  // in inter and in intra macroblocks
  bool has_b_slices_ = false;
  RecentCounts recent_;
  int64_t deepest_ = 0;
};

}  // namespace

std::unique_ptr<Listener> corner_counter(const Decoder& decoder) {
  return std::make_unique<Corners>(decoder);
}

}  // namespace bitexact::h264
