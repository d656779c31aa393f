#include "codec/h264/syntax/slice_state.h"

#include <algorithm>

#include "codec/h264/syntax/profiles.h"
#include "codec/h264/syntax/slice_groups.h"
#include "codec/h264/variants/variant_block.h"

namespace bitexact::h264 {

constexpr CodedMb CodedMb::kUnavailable = [] {
  CodedMb mb;
  mb.coded_block_pattern = 15;
  for (auto& component : mb.total_coeff) std::ranges::fill(component, kNoBlock);
  return mb;
}();

void SliceState::begin(const Slice& next) {
  slice = &next;
  sps = next.sps.get();
  pps = next.pps.get();
  type = next.type();
  cabac = pps->entropy_coding_mode_flag;
  high_tools = profile_of(*sps).has(tool::kHighTools);
  PicSizeInMbs = next.PicSizeInMbs();
  variant = cabac && !next.variants.standard();
  if (cabac) initialise_contexts(contexts, next);
  if (variant) initialise_variant_contexts(contexts, next);
  cursor = {next.first_mb_address(), next.SliceQPY()};
  all_mbs_.resize(sps->FrameSizeInMbs() * sps->colour_planes());
  mbs_ = &all_mbs_[sps->FrameSizeInMbs() * next.header.colour_plane_id];
  ++slice_number_;

  const Slice& last = slice_of_groups_;
  if (pps->num_slice_groups_minus1 == 0) {
    slice_groups_.clear();
  } else if (slice_groups_.empty() || last.sps != next.sps || last.pps != next.pps ||
             last.header.field_pic_flag != next.header.field_pic_flag ||
             last.header.slice_group_change_cycle != next.header.slice_group_change_cycle) {
    slice_groups_ = mb_to_slice_group_map(next);
    slice_of_groups_ = next;
  }
}

void SliceState::find_neighbours() {
  current->field = cursor.field;
  neighbours.find(mbs_, position, cursor.field, [&](const CodedMb& mb) { return mb.slice == slice_number_; });
}

void SliceState::enter_macroblock() {
  if (cursor.CurrMbAddr >= PicSizeInMbs) invalid("7.4.4", "the slice goes on past the end of the picture");
  position = {cursor.CurrMbAddr, sps->PicWidthInMbs(), slice->MbaffFrameFlag()};
  current = &mbs_[position.address];
  *current = {};
  current->slice = slice_number_;
  if (!position.bottom) cursor.field = slice->header.field_pic_flag;
  find_neighbours();
  if (!position.mbaff || position.bottom) return;
  const bool has_left = neighbours.left_unit != &CodedMb::kUnavailable;
  set_field(has_left ? neighbours.left_unit->field : neighbours.above_unit->field);
}

void SliceState::set_field(bool mb_field_decoding_flag) {
  if (cursor.field == mb_field_decoding_flag) return;
  cursor.field = mb_field_decoding_flag;
  if (position.bottom) current[-1].field = mb_field_decoding_flag;
  find_neighbours();
}

void SliceState::leave_macroblock(const Macroblock& mb) {
  current->not_skipped = !mb.mb_skip_flag;
  current->mb_type_term = mb.mb_type != 0;  // neither I_NxN in an I slice, nor direct in a B slice
  current->intra_chroma_pred_mode_term = mb.intra_chroma_pred_mode != 0;
  current->transform_size_8x8_flag = mb.transform_size_8x8_flag;
  current->coded_block_pattern = mb.coded_block_pattern;
  if (mb.prediction == Prediction::pcm) {
    current->pcm = true;
    current->coded_block_pattern = 47;
    for (auto& component : current->total_coeff) std::ranges::fill(component, 16);
  }
  cursor.QPY = mb.QPY;
  cursor.qp_changed = mb.mb_qp_delta != 0;
  cursor.prevMbSkipped = mb.mb_skip_flag;
  cursor.CurrMbAddr = NextMbAddress(cursor.CurrMbAddr);
}

int SliceState::NextMbAddress(int n) const {
  if (slice_groups_.empty()) return n + 1;
  const auto next = std::find(slice_groups_.begin() + n + 1, slice_groups_.end(), slice_groups_[n]);
  return static_cast<int>(next - slice_groups_.begin());
}

}  // namespace bitexact::h264
