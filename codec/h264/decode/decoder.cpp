#include "codec/h264/decode/decoder.h"

#include <algorithm>

#include "codec/bits/bit_reader.h"
#include "codec/h264/decode/deblocking.h"
#include "codec/h264/decode/macroblock_decoder.h"
#include "codec/h264/decode/ref_pic_lists.h"
#include "codec/h264/variants/sign_block.h"
#include "codec/h264/variants/sign_translator.h"

namespace bitexact::h264 {
namespace {

// D.1.8
std::optional<int> recovery_frame_cnt(const SeiMessage& recovery_point, Diagnostics& diagnostics) {
  try {
    const uint32_t count = BitReader(recovery_point.payload).read_exp_golomb();
    if (count > 0xffff) invalid("", "recovery_frame_cnt is {}", count);
    return count;
  } catch (const Error& error) {
    diagnostics.lapse("D.2.8", "a recovery point SEI message is broken: {}", error.what());
    return {};
  }
}

}  // namespace

void Decoder::sei(const NalHeader& /*nal*/, const std::vector<SeiMessage>& messages) {
  for (const SeiMessage& message : messages) {
    if (message.payloadType == kRecoveryPoint)
      recovery_frame_cnt_ = recovery_frame_cnt(message, diagnostics_);
    if (auto hash = picture_hash_in(message); hash && diagnostics_.check_picture_hashes)
      expected_hash_ = std::move(hash);
  }
}

void Decoder::other_nal_unit(const NalUnit& nal) {
  const int type = nal.bytes.empty() ? 0 : nal.bytes[0] & 31;
  if (type != kEndOfSequence && type != kEndOfStream) return;
  if (in_picture_) invalid("7.4.1.2.3", "the sequence ends inside a picture");
  finish_frame();
  in_sequence_ = false;
}

// Whether the picture makes a complementary field pair with the one before (clause 3).
bool Decoder::is_second_field(const Slice& slice) const {
  return frame_is_open_ && slice.header.field_pic_flag && !frame_->decoded[structure_of(slice)] &&
         slice.sps == slice_.sps && slice.header.frame_num == frame_->FrameNum &&
         slice.is_reference() == slice_.is_reference() && !slice.IdrPicFlag() &&
         !slice.header.marking.has_operation(5);
}

// D.2.8
void Decoder::enter_stream(const Slice& slice) {
  diagnostics_.lapse("7.4.1.2.1",
                     "a coded video sequence starts without an IDR picture, so its output starts at {}",
                     recovery_frame_cnt_ ? "the recovery point" : "its first picture");
  diagnostics_.open_output.pictures = "a sequence starts without an IDR picture (D.2.8)";
  dpb_.flush();
  dpb_.references = {};
  order_ = {};
  entry_ = {slice.header.frame_num, recovery_frame_cnt_, {}, dpb_.new_frame(*slice.sps)};
  Frame& grey = *entry_->grey;
  grey.fill_grey(kFrame);
  grey.field_order_cnt = {};
  grey.coded_as_fields = grey.mbaff = false;
  std::fill_n(grey.macroblocks(kFrame, 0), slice.sps->FrameSizeInMbs() * slice.sps->colour_planes(),
              DecodedMb{});
  PrevRefFrameNum_ = (slice.header.frame_num + slice.sps->MaxFrameNum() - 1) % slice.sps->MaxFrameNum();
}

// D.2.8, in output order.
bool Decoder::precedes_recovery_point(const Slice& slice) {
  if (!entry_) return false;
  const int last = slice.sps->MaxFrameNum() - 1;
  const int needed = std::min(entry_->recovery_frame_cnt.value_or(0), last);
  const int passed = (slice.header.frame_num - entry_->frame_num) & last;
  if (!entry_->recovery_poc && (needed == 0 || (slice.is_reference() && passed >= needed)))
    entry_->recovery_poc = slice_.poc[kFrame];
  return !entry_->recovery_poc || slice_.poc[kFrame] < *entry_->recovery_poc;
}

// 8.2.5.2 and C.4.2
void Decoder::fill_frame_num_gap(const Slice& slice) {
  const Sps& sps = *slice.sps;
  const int frame_num = slice.header.frame_num;
  const auto wrapped = [&](int number) { return number & (sps.MaxFrameNum() - 1); };
  if (frame_num == PrevRefFrameNum_)
    return diagnostics_.lapse("7.4.3", "frame_num is {}, as in the reference frame before", frame_num);
  const int missing = wrapped(frame_num - PrevRefFrameNum_ - 1);
  if (missing > 0 && !sps.gaps_in_frame_num_value_allowed_flag)
    invalid("7.4.3", "frame_num goes from {} to {}: reference pictures are missing", PrevRefFrameNum_,
            frame_num);
  for (const ReferenceFrame& entry : dpb_.references.frames())
    if (entry.has_field(Marking::short_term) &&
        wrapped(entry.frame->FrameNum - PrevRefFrameNum_ - 1) < missing)
      diagnostics_.lapse("7.4.3", "a gap in frame_num takes in {}, which a short-term frame has",
                         entry.frame->FrameNum);
  Slice inferred;
  inferred.sps = slice.sps;
  inferred.nal = {1, kNonIdrSlice};
  // The last 16 push all before them out of the sliding window.
  for (int before = std::min(missing, 16); before > 0; --before) {
    PrevRefFrameNum_ = inferred.header.frame_num = wrapped(frame_num - before);
    const std::shared_ptr<Frame> frame = dpb_.new_frame();
    frame->FrameNum = PrevRefFrameNum_;
    frame->decoded = {true, true};
    frame->field_order_cnt = sps.pic_order_cnt_type != 0 ? order_.next(inferred) : std::array{0, 0};
    dpb_.references.mark(inferred, frame, entry_.has_value(), diagnostics_);
    dpb_.store(frame, false, dpb_size(sps));
  }
}

void Decoder::begin_frame(const Slice& slice) {
  finish_frame();
  frame_.reset();
  const Sps& sps = *slice.sps;
  if (slice.IdrPicFlag()) {
    if (pictures_ > 0 &&
        (slice.header.marking.no_output_of_prior_pics_flag || !same_buffer(sps, *slice_.sps)))
      diagnostics_.open_output.pictures = "an IDR picture may drop those that wait (C.4.4)";
    // C.4.4. It advises against dropping pictures where the flag would only be inferred.
    slice.header.marking.no_output_of_prior_pics_flag ? dpb_.discard() : dpb_.flush();
    dpb_.references = {};
    entry_.reset();
  } else {
    if (!in_sequence_) {
      enter_stream(slice);
    } else if (slice.sps != slice_.sps && sps != *slice_.sps) {
      if (sps.format() != slice_.sps->format() || sps.colour_planes() != slice_.sps->colour_planes() ||
          sps.frame_mbs_only_flag != slice_.sps->frame_mbs_only_flag ||
          sps.mb_adaptive_frame_field_flag != slice_.sps->mb_adaptive_frame_field_flag)
        invalid("7.4.1.2.1", "the picture format changes at a picture that is not an IDR picture");
      diagnostics_.lapse("7.4.1.2.1", "the SPS changes at a picture that is not an IDR picture");
    }
    fill_frame_num_gap(slice);
  }
  in_sequence_ = frame_is_open_ = true;
  frame_ = dpb_.new_frame(sps);
  frame_->FrameNum = slice.header.frame_num;
  frame_->coded_as_fields = slice.header.field_pic_flag;
  frame_->mbaff = slice.MbaffFrameFlag();
  frame_->output.crop = sps.cropping_rectangle();
  frame_->output.decoding_order = pictures_;
  frame_->output.sequence = sequence_info(sps);
}

void Decoder::begin_picture(const Slice& slice) {
  const bool second_field = is_second_field(slice);
  if (!second_field) begin_frame(slice);
  const auto [top, bottom] = order_.next(slice);
  if (pictures_ > 0 && !entry_ && !slice.is_reference() && !slice_.is_reference() &&
      std::min(top, bottom) < std::max(slice_.poc[kTopField], slice_.poc[kBottomField]))
    diagnostics_.lapse("7.4.1.2.2", "two non-reference pictures in a row are not in output order");
  slice_.poc = {top, bottom, std::min(top, bottom)};
  for (int parity = 0; parity < 2; ++parity)
    if (covers(structure_of(slice), parity)) frame_->field_order_cnt[parity] = slice_.poc[parity];
  if (slice.IdrPicFlag() && slice_.poc[kFrame] != 0)
    diagnostics_.lapse("8.2.1", "an IDR picture has the order count {}, not 0", slice_.poc[kFrame]);
  if (!second_field) unrecovered_ = precedes_recovery_point(slice);
  slice_.may_lack_references =
      !references_required_ && entry_ && (unrecovered_ || entry_->recovery_frame_cnt.has_value());
  slice_.frame = frame_.get();
  slice_.kernels = &kernels_for(setup_.target, slice.sps->format());
  decoded_in_order_ = filtered_ = 0;
  in_picture_ = true;
  recovery_frame_cnt_.reset();
  ++pictures_;
}

void Decoder::build_lists() {
  const Structure structure = structure_of(slice_);
  RefPicLists& lists = slice_.lists[structure];
  lists = ref_pic_lists(dpb_.references, slice_, slice_.poc[structure], entry_.has_value());
  for (RefPicList& list : lists)
    for (RefPicture& picture : list)
      if (picture.frame == nullptr && slice_.may_lack_references) picture = {entry_->grey.get(), structure};
  if (!slice_.MbaffFrameFlag()) return;
  // 8.4.2.1
  for (const Structure parity : {kTopField, kBottomField}) {
    for (int X = 0; X < 2; ++X) {
      RefPicList& fields = slice_.lists[parity][X];
      fields.clear();
      for (const RefPicture& frame : lists[X])
        for (const Structure field : {parity, opposite(parity)})
          fields.push_back({frame.frame, field, frame.long_term});
    }
  }
}

void Decoder::begin_slice(const Slice& slice) {
  in_redundant_slice_ = slice.is_redundant();
  if (in_redundant_slice_) return;
  if (!in_picture_) begin_picture(slice);
  if (slice.sps != slice_.sps || slice.pps != slice_.pps) slice_.level_scale = {*slice.sps, *slice.pps};
  static_cast<Slice&>(slice_) = slice;
  slice_.profile = &profile_of(*slice.sps);
  if (!slice_.profile->has(tool::kInter) && slice.header.disable_deblocking_filter_idc != 1)
    diagnostics_.open_output.filters = "an Intra profile makes deblocking optional (A.2.8)";
  slice_.level = &level_of(*slice.sps);
  slice_.mbs = frame_->macroblocks(structure_of(slice), slice.header.colour_plane_id);
  ++slice_.number;
  build_lists();
}

void Decoder::macroblock(const Macroblock& mb) {
  if (in_redundant_slice_) return;
  SignTranslator signs(slice_.variants);
  decode_macroblock(slice_, mb, predicts_signs(slice_.variants) ? &signs : nullptr);
  if (setup_.later == nullptr || mb.address != decoded_in_order_ || slice_.sps->separate_colour_plane_flag)
    return;
  // A band of rows is filtered once the next row, or row of pairs, has no more use for it.
  constexpr int kBand = 4;
  const int width = slice_.sps->PicWidthInMbs();
  if (++decoded_in_order_ == filtered_ + (kBand + 1 + frame_->mbaff) * width)
    filter_before(filtered_ + kBand * width);
}

void Decoder::filter_before(int end) {
  const auto rows =
      [picture = PictureToFilter{frame_.get(), slice_.sps, structure_of(slice_), slice_.kernels},
       first = std::exchange(filtered_, end), end] { deblock_macroblocks(picture, first, end); };
  setup_.later != nullptr ? setup_.later->filter(rows) : rows();
}

// The current frame, or a copy of the current field.
std::shared_ptr<const Picture> Decoder::current_picture() const {
  if (!slice_.header.field_pic_flag) return frame_->output.picture;
  PictureFormat format = frame_->output.picture->format();
  format.height /= 2;
  const auto field = std::make_shared<Picture>(format);
  with_sample_type(format, [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
      const Plane<Sample> rows = frame_->plane<Sample>(structure_of(slice_), cIdx);
      for (int y = 0; y < rows.height; ++y)
        std::copy_n(rows.row(y), rows.width, field->plane<Sample>(cIdx).row(y));
    }
  });
  return field;
}

PictureHash Decoder::picture_hash() const {
  const std::shared_ptr<const Picture> picture = current_picture();
  PictureHash hash(picture->format().planes());
  for (int cIdx = 0; cIdx < std::ssize(hash); ++cIdx) hash[cIdx] = plane_hash(*picture, cIdx, HashType::md5);
  return hash;
}

// After memory_management_control_operation 5: 7.4.3, 8.2.1 and C.4.4.
void Decoder::restart_counts() {
  dpb_.flush();
  const Structure structure = structure_of(slice_);
  for (int parity = 0; parity < 2; ++parity) {
    const int64_t count = int64_t{slice_.poc[parity]} - slice_.poc[structure];
    if (!signed_range(32).contains(count))
      invalid("8.2.1", "the order counts of two fields are {} apart", count);
    frame_->field_order_cnt[parity] = static_cast<int>(count);
  }
  order_.restart(frame_->field_order_cnt[kTopField]);
  frame_->FrameNum = 0;
  entry_.reset();
}

void Decoder::check_picture_hash(const PictureHash& hash) {
  const std::shared_ptr<const Picture> picture = current_picture();
  if (std::ssize(hash) != picture->format().planes())
    invalid("", "the picture hash covers {} planes, and the picture has {}", hash.size(),
            picture->format().planes());
  for (int cIdx = 0; cIdx < std::ssize(hash); ++cIdx) {
    const auto judge = [cIdx, expected = hash[cIdx]](const Digest& actual, Diagnostics& /*diagnostics*/) {
      check_plane_hash(cIdx, HashType::md5, actual, expected);
    };
    setup_.check({[=] { return plane_hash(*picture, cIdx, HashType::md5); }, judge}, diagnostics_);
  }
}

void Decoder::end_picture() {
  in_picture_ = false;
  filter_before(slice_.PicSizeInMbs());
  if (setup_.later != nullptr) setup_.later->finish_filtering();
  if (const std::optional<PictureHash> hash = std::exchange(expected_hash_, {}); hash && !unrecovered_)
    check_picture_hash(*hash);
  for (int parity = 0; parity < 2; ++parity) frame_->decoded[parity] |= covers(structure_of(slice_), parity);
  if (slice_.is_reference()) {
    dpb_.references.mark(slice_, frame_, entry_.has_value(), diagnostics_);
    if (slice_.header.marking.has_operation(5)) restart_counts();
    PrevRefFrameNum_ = frame_->FrameNum;
  }
  if (frame_->decoded[0] && frame_->decoded[1]) finish_frame();
}

void Decoder::finish_frame() {
  if (!std::exchange(frame_is_open_, false)) return;
  for (const Structure field : {kTopField, kBottomField}) {
    if (frame_->decoded[field]) continue;
    frame_->fill_grey(field);
    diagnostics_.open_output.pictures = "a field has no partner";
  }
  dpb_.store(frame_, !unrecovered_, dpb_size(*slice_.sps));
}

void Decoder::end_stream() {
  finish_frame();
  dpb_.flush();
}

}  // namespace bitexact::h264
