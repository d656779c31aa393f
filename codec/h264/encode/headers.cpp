#include "codec/h264/encode/headers.h"

#include <algorithm>

#include "codec/h264/syntax/profiles.h"

namespace bitexact::h264 {
namespace {

constexpr int kMbSize = 16;

// The table has the narrower profiles first.
const Profile& profile_for(const PictureFormat& format, bool lossless) {
  return *std::ranges::find_if(profiles(), [&](const Profile& profile) {
    return profile.constraint_set_flags == 0 && profile.has(tool::kHighTools) &&
           format.chroma_format_idc <= profile.chroma_format_idc &&
           format.bit_depth_luma <= profile.bit_depth && (!lossless || profile.has(tool::kLossless));
  });
}

// At a constant QP, the bit rate is not known beforehand.
const Level& level_for(const SequencePlan& sequence, const Sps& sps) {
  const int size = sps.FrameSizeInMbs();
  const int64_t side = std::max(sps.PicWidthInMbs(), sps.FrameHeightInMbs());
  for (const Level& level : levels())
    if (size <= level.MaxFS && side * side <= 8 * level.MaxFS &&
        size * sps.max_num_ref_frames <= level.MaxDpbMbs &&
        (sequence.keeps_pace(size, level.MaxMBPS) || &level == &levels().back()))
      return level;
  sequence.refuse_size();
}

Vui choose_vui(const SequencePlan& sequence) {
  Vui vui;
  vui.signal = sequence.signal();
  vui.time_scale = static_cast<uint32_t>(2 * sequence.video.frame_rate.numerator);
  vui.num_units_in_tick = static_cast<uint32_t>(sequence.video.frame_rate.denominator);
  vui.timing_info_present_flag = vui.fixed_frame_rate_flag = vui.time_scale != 0;
  vui.bitstream_restriction_flag = true;
  vui.max_bytes_per_pic_denom = vui.max_bits_per_mb_denom = 0;  // no promise
  vui.max_num_reorder_frames = sequence.gop.reordered_pictures;
  vui.max_dec_frame_buffering = sequence.gop.reference_pictures;
  return vui;
}

Sps choose_sps(const SequencePlan& sequence) {
  const PictureFormat format = sequence.coded_format(kMbSize);
  Sps sps;
  sps.profile_idc = profile_for(format, sequence.options.lossless).profile_idc;
  sps.chroma_format_idc = format.chroma_format_idc;
  sps.bit_depth_luma_minus8 = sps.bit_depth_chroma_minus8 = format.bit_depth_luma - 8;
  sps.qpprime_y_zero_transform_bypass_flag = sequence.options.lossless;
  sps.pic_order_cnt_type = sequence.gop.reordered_pictures > 0 ? 0 : 2;
  if (sps.pic_order_cnt_type == 0) sps.log2_max_pic_order_cnt_lsb_minus4 = 1;
  sps.max_num_ref_frames = sequence.gop.reference_pictures;
  sps.pic_width_in_mbs_minus1 = format.width / kMbSize - 1;
  sps.pic_height_in_map_units_minus1 = format.height / kMbSize - 1;
  const Rect margin = sequence.cropped_margin(kMbSize);
  sps.frame_cropping_flag = margin != Rect{};
  sps.frame_crop_right_offset = margin.width;
  sps.frame_crop_bottom_offset = margin.height;
  sps.vui_parameters_present_flag = true;
  sps.vui = choose_vui(sequence);
  sps.level_idc = level_for(sequence, sps).level_idc;
  return sps;
}

Pps choose_pps(const EncodeOptions& options, const Sps& sps) {
  Pps pps;
  pps.entropy_coding_mode_flag = true;
  pps.num_ref_idx_default_active_minus1 = {kMostReferencesInList - 1, 0};
  pps.weighted_bipred_idc = 2;
  pps.pic_init_qp_minus26 = (options.lossless ? -sps.QpBdOffset(0) : options.qp) - 26;
  pps.more_rbsp_data = pps.transform_8x8_mode_flag = !options.only_4x4;
  return pps;
}

// B slices have their lists by order count already, but P slices by coding order (8.2.4.2.1).
void put_nearest_first(ListSyntax& list, const PicturePlan& plan) {
  list.ref_pic_list_modification_flag =
      !std::equal(plan.lists[0].begin(), plan.lists[0].end(), plan.held.rbegin());
  if (!list.ref_pic_list_modification_flag) return;
  auto previous = plan.held.end();  // stands for the current picture
  for (const int order : plan.lists[0]) {
    const auto place = std::ranges::find(plan.held, order);
    const auto step = static_cast<int>(place - std::exchange(previous, place));
    list.modifications.push_back({step > 0, std::abs(step) - 1});
  }
}

}  // namespace

HeaderMaker::HeaderMaker(const SequencePlan& sequence) : options_(sequence.options) {
  active_.sps = std::make_shared<Sps>(choose_sps(sequence));
  active_.pps = std::make_shared<Pps>(choose_pps(options_, sps()));
}

Slice HeaderMaker::next_slice(const PicturePlan& plan) {
  const bool intra = plan.type == PictureType::I;
  Slice slice{active_, {plan.is_reference, intra ? kIdrSlice : kNonIdrSlice}, {}, options_.variants};
  SliceHeader& h = slice.header;
  h.slice_type = static_cast<int>(intra                         ? SliceType::I
                                  : plan.type == PictureType::P ? SliceType::P
                                                                : SliceType::B);
  if (intra) {
    frame_num_ = 0;
    h.idr_pic_id = idr_pic_id_ ^= 1;
  }
  h.frame_num = frame_num_;
  frame_num_ = (frame_num_ + plan.is_reference) % sps().MaxFrameNum();
  if (sps().pic_order_cnt_type == 0) h.pic_order_cnt_lsb = 2 * plan.order % sps().MaxPicOrderCntLsb();
  h.direct_spatial_mv_pred_flag = plan.type == PictureType::B;
  for (int X = 0; X < slice.list_count(); ++X) {
    h.lists[X].num_ref_idx_active_minus1 = static_cast<int>(plan.lists[X].size()) - 1;
    if (h.lists[X].num_ref_idx_active_minus1 != slice.pps->num_ref_idx_default_active_minus1[X])
      h.num_ref_idx_active_override_flag = true;
  }
  if (plan.type == PictureType::P) put_nearest_first(h.lists[0], plan);
  h.slice_qp_delta = options_.lossless ? 0 : plan.qp - options_.qp;
  return slice;
}

}  // namespace bitexact::h264
