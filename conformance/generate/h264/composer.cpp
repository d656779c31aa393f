#include "conformance/generate/h264/composer.h"

#include <algorithm>

#include "conformance/generate/h264/byte_stream.h"
#include "conformance/generate/tags.h"

namespace bitexact::h264 {
namespace {

void note_sequence(Workshop& w, const Sps& sps) {
  w.note(std::array{"poc-type-0", "poc-type-1", "poc-type-2"}[sps.pic_order_cnt_type]);
  w.note("cropping", sps.cropping_rectangle() != sps.format().area());
  w.note("separate-colour-planes", sps.separate_colour_plane_flag);
  w.note("unequal-depths", sps.BitDepth(0) != sps.BitDepth(1));
  w.note("level-6", sps.level_idc >= 60);
}

void note_slice(Workshop& w, const Slice& slice) {
  constexpr std::array kMapTypes{
      "slice-groups-interleaved", "slice-groups-dispersed", "slice-groups-foreground", "slice-groups-box-out",
      "slice-groups-raster-scan", "slice-groups-wipe",      "slice-groups-explicit"};
  constexpr std::array kOperations{"mmco-1", "mmco-2", "mmco-3", "mmco-4", "mmco-5", "mmco-6"};
  const Pps& pps = *slice.pps;
  const SliceHeader& h = slice.header;
  w.note(pps.entropy_coding_mode_flag ? "cabac" : "cavlc");
  w.note("fields", h.field_pic_flag);
  w.note("field-slice-edges-unfiltered", h.field_pic_flag && h.disable_deblocking_filter_idc == 2);
  w.note("mbaff", slice.MbaffFrameFlag());
  w.note("b-slices", slice.type() == SliceType::B);
  w.note("explicit-weights", slice.explicit_weights());
  w.note("implicit-weights", slice.type() == SliceType::B && pps.weighted_bipred_idc == 2);
  w.note("constrained-intra", pps.constrained_intra_pred_flag && slice.type() != SliceType::I);
  w.note("scaling-lists", pps.pic_scaling_matrix_present_flag || slice.sps->seq_scaling_matrix_present_flag);
  w.note("slice-groups", pps.num_slice_groups_minus1 > 0);
  w.note(kMapTypes[pps.slice_group_map_type], pps.num_slice_groups_minus1 > 0);
  w.note("redundant-slices", slice.is_redundant());
  w.note("list-modification",
         h.lists[0].ref_pic_list_modification_flag || h.lists[1].ref_pic_list_modification_flag);
  for (const MarkingOperation& operation : h.marking.operations)
    w.note(kOperations[operation.memory_management_control_operation - 1]);
  w.note("long-term",
         h.marking.long_term_reference_flag || h.marking.has_operation(3) || h.marking.has_operation(6));
  if (!w.profile.has(tool::kInter) && h.disable_deblocking_filter_idc != 1) {
    w.note("optional-deblocking");
    w.add_tag(tag::kOpenOutput);
  }
}

}  // namespace

Composer::Composer(Workshop& w)
    : w_(w),
      builder_(
          w.diagnostics, [this](const NalUnit& nal) { destination_->push_back(nal); },
          [](const OutputPicture&) {}),
      macroblocks_(w, builder_) {}

void Composer::begin_sequence(const Sps& sps) {
  sequences_.push_back({sps, {}, {}});
  macroblocks_.begin_sequence(sps);
  repeat_sps();
  note_sequence(w_, sps);
}

void Composer::send(const Sps& sps) {
  destination_ = &next_.parameter_sets;
  builder_.writer.sequence_parameter_set({1, kSps}, sps);
  w_.note("unused-sps");
}

void Composer::send(const Pps& pps, const Sps& sps) {
  destination_ = &next_.parameter_sets;
  builder_.writer.picture_parameter_set({w_.between("nal_ref_idc", 1, 3), kPps}, pps, sps);
}

// 8.2.1, backwards.
void Composer::set_order_count(Slice& slice, const FramePlan& frame) const {
  const Sps& sps = *slice.sps;
  SliceHeader& h = slice.header;
  const int64_t own = frame.poc[h.bottom_field_flag];
  const bool has_bottom = !h.field_pic_flag && slice.pps->bottom_field_pic_order_in_frame_present_flag;
  if (sps.pic_order_cnt_type == 0) {
    h.pic_order_cnt_lsb = static_cast<int>(own & (sps.MaxPicOrderCntLsb() - 1));
    if (has_bottom) h.delta_pic_order_cnt_bottom = static_cast<int>(frame.poc[1] - own);
  } else if (sps.pic_order_cnt_type == 1 && !sps.delta_pic_order_always_zero_flag) {
    if (has_bottom)
      h.delta_pic_order_cnt[1] = static_cast<int>(frame.poc[1] - own - sps.offset_for_top_to_bottom_field);
    const int expected = PictureOrder(decoder().picture_order()).next(slice)[0];
    h.delta_pic_order_cnt[0] = static_cast<int>(own - expected);
  }
}

Slice Composer::begin_picture(const ActiveParameterSets& sets, const FramePlan& frame, bool second_field) {
  const bool idr = frame.idr && !second_field;
  const Structure structure = second_field ? opposite(frame.first_picture()) : frame.first_picture();
  Slice common{
      sets, {frame.reference ? w_.between("nal_ref_idc", 1, 3) : 0, idr ? kIdrSlice : kNonIdrSlice}, {}};
  SliceHeader& h = common.header;
  h.pic_parameter_set_id = sets.pps->pic_parameter_set_id;
  h.frame_num = second_field && frame.restarts ? 0 : frame.frame_num;
  h.field_pic_flag = structure != kFrame;
  h.bottom_field_flag = structure == kBottomField;
  // 7.4.3: it need differ only between IDR pictures in a row.
  if (idr) {
    h.idr_pic_id = w_.any("idr_pic_id", {0, 65535});
    if (h.idr_pic_id == idr_pic_id_) h.idr_pic_id ^= 1;
  }
  idr_pic_id_ = idr ? h.idr_pic_id : -1;
  set_order_count(common, frame);
  builder_.decoder.begin_picture(common);

  next_.structure = structure;
  next_.idr = idr;
  next_.second_field = second_field;
  next_.after_gap = frame.gap > 0;
  next_.macroblocks = common.PicSizeInMbs();
  next_.cabac = sets.pps->entropy_coding_mode_flag;
  sequences_.back().access_units.push_back(std::exchange(next_, {}));
  destination_ = &current().units;
  w_.note("frame-num-gaps", frame.gap > 0);
  w_.note("unpaired-field", frame.coding == FramePlan::unpaired_field);
  if (frame.coding == FramePlan::unpaired_field) w_.add_tag(tag::kOpenOutput);
  return common;
}

void Composer::begin_slice(const Slice& slice) {
  check_profile_and_level(slice, w_.diagnostics);
  note_slice(w_, slice);
  if (!slice.is_redundant()) {
    ++current().slices;
    current().slice_types |= 1U << static_cast<int>(slice.type());
  }
  builder_.begin_slice(slice);
}

void Composer::slice(const Slice& slice, int count, const SliceStyle& style, std::vector<Macroblock>* copy) {
  begin_slice(slice);
  macroblocks_.fill(slice, count, style, copy);
  builder_.end_slice();
}

void Composer::slice(const Slice& slice, std::vector<Macroblock> mbs) {
  begin_slice(slice);
  mbs.back().end_of_slice_flag = true;
  if (slice.is_redundant())
    for (const Macroblock& mb : mbs) builder_.writer.macroblock(mb);
  else
    macroblocks_.take(slice, mbs);
  builder_.end_slice();
}

void Composer::end_picture() {
  const bool restarts = decoder().slice_context().header.marking.has_operation(5);
  builder_.end_picture();
  AccessUnit& unit = current();
  const Frame& frame = *decoder().current_frame();
  if (unit.idr || restarts) origin_ += int64_t{1} << 33;
  unit.time = origin_ + frame.PicOrderCnt(unit.structure);
  unit.top_to_bottom = int64_t{frame.field_order_cnt[1]} - frame.field_order_cnt[0];
  unit.frame = frame.id;
  for (const ReferenceFrame& entry : decoder().references().frames())
    unit.references.push_back(entry.frame->id);
  sequences_.back().extremes = macroblocks_.extremes();
  w_.note("slices", unit.slices > sequences_.back().sps.colour_planes());
}

GeneratedStream Composer::finish() {
  builder_.decoder.end_stream();
  const PictureFormat format = sequences_.front().sps.format();
  return w_.labelled(byte_stream(w_, std::move(sequences_)), w_.profile.name, format);
}

}  // namespace bitexact::h264
