#include "codec/hevc/decode/decoder.h"

#include "codec/bits/probe.h"
#include "codec/hevc/decode/deblocking.h"
#include "codec/hevc/decode/reconstruction.h"
#include "codec/hevc/syntax/profiles.h"

namespace bitexact::hevc {
void Decoder::picture_hash(const PictureHash& hash) {
  if (!diagnostics_.check_picture_hashes) return;
  if (skipping_) return;
  if (ctbs_ < picture_.sps().PicSizeInCtbsY()) {
    early_hash_ = hash;
    return;
  }
  const auto type = static_cast<HashType>(hash.hash_type);
  const std::shared_ptr<const Picture> picture = picture_.decoded->samples;
  const Sps& sps = picture_.sps();
  const int top = (sps.PicHeightInCtbsY() - 1) * sps.CtbSizeY();
  const Rect last_row{0, top, sps.pic_width_in_luma_samples, sps.pic_height_in_luma_samples - top};
  for (int cIdx = 0; cIdx < std::ssize(hash.planes); ++cIdx) {
    const auto judge = [=, expected = hash.planes[cIdx]](const Digest& actual, Diagnostics& diagnostics) {
      if (actual != expected && type == HashType::crc && cIdx > 0 &&
          expected == plane_crc(*picture, cIdx, last_row))
        diagnostics.lapse("D.3.20", "a chroma CRC covers only the last row of CTBs, as x265 writes it");
      else
        check_plane_hash(cIdx, type, actual, expected);
    };
    setup_.check({[=] { return plane_hash(*picture, cIdx, type); }, judge}, diagnostics_);
  }
}

void Decoder::other(const NalUnitHeader& header, const NalUnit& /*nal*/) {
  if (header.nuh_layer_id == 0 && (header.nal_unit_type == EOS_NUT || header.nal_unit_type == EOB_NUT))
    sequence_ended_ = true;
  // What follows an end of bitstream is a new one, whose first picture discards nothing.
  if (header.nuh_layer_id == 0 && header.nal_unit_type == EOB_NUT) bitstream_ended_ = true;
}

// 8.3.1
int Decoder::picture_order_count(const SliceSegment& segment, bool starts_sequence) {
  const int64_t MaxPicOrderCntLsb = segment.sps().MaxPicOrderCntLsb();
  const int lsb = segment.header.slice.picture.slice_pic_order_cnt_lsb;
  int64_t poc = lsb;
  if (!starts_sequence) {
    const int64_t forward = (lsb - int64_t{prevTid0Poc_}) & (MaxPicOrderCntLsb - 1);
    poc = prevTid0Poc_ + forward - (forward > MaxPicOrderCntLsb / 2 ? MaxPicOrderCntLsb : 0);
    probe::Event<probe::kHevc, "PicOrderCntMsb", "falls|stays|rises">::reach(
        1 + (poc - lsb - (prevTid0Poc_ & -MaxPicOrderCntLsb)) / MaxPicOrderCntLsb);
    probe::Event<probe::kHevc, "a negative order count">::reach_if(poc < 0);
  }
  const Clause clause(diagnostics_, "8.3.1");
  diagnostics_.check("PicOrderCntVal", poc, signed_range(32));
  if (segment.nal.header.anchors_poc()) prevTid0Poc_ = static_cast<int>(poc);
  return static_cast<int>(poc);
}

void Decoder::check_sequence(const SliceSegment& segment, bool starts_sequence) {
  const NalUnitHeader& nal = segment.nal.header;
  if (sequence_ended_ && !starts_sequence)
    invalid("7.4.2.4.3", "a coded video sequence does not begin with an IRAP picture");
  if (!starts_sequence && segment.active.sps != picture_.active.sps && segment.sps() != picture_.sps())
    diagnostics_.lapse("7.4.2.4.2", "the SPS changes within a coded video sequence");
  if (nal.TemporalId() > segment.sps().sps_max_sub_layers_minus1)
    diagnostics_.lapse("7.4.3.2.1", "TemporalId is {}, above sps_max_sub_layers_minus1", nal.TemporalId());
  const int NumPicTotalCurr = segment.header.slice.picture.NumPicTotalCurr();
  if (NumPicTotalCurr > (nal.is_irap() ? 0 : 8))
    diagnostics_.lapse(nal.is_irap() ? "8.3.2" : "A.4.1", "NumPicTotalCurr is {}, too many for this picture",
                       NumPicTotalCurr);
}

void Decoder::prepare_maps(const ActiveParameterSets& active) {
  if (active.sps == picture_.active.sps && active.pps == picture_.active.pps) return;
  picture_.active = active;
  const Sps& sps = picture_.sps();
  if (sps.scaling_list_enabled_flag) picture_.scaling = scaling_factors(sps, picture_.pps());
  picture_.ctbs.resize(sps.PicSizeInCtbsY());
  picture_.blocks.resize(sps.pic_width_in_luma_samples, sps.pic_height_in_luma_samples);
  // Without tiles, no block looks further than into the row of CTBs above. That much stays in the cache.
  picture_.motion.resize(sps.pic_width_in_luma_samples, sps.pic_height_in_luma_samples,
                         picture_.pps().tiles_enabled_flag ? 0 : 2 * sps.CtbSizeY());
  picture_.kernels = &kernels_for(setup_.target, sps.format());
}

void Decoder::begin_picture(const SliceSegment& segment) {
  const NalUnitHeader& nal = segment.nal.header;
  const int64_t decoding_order = pictures_++;
  if (nal.is_irap()) NoRaslOutputFlag_ = nal.nal_unit_type != CRA_NUT || sequence_ended_;
  const bool starts_sequence = nal.is_irap() && NoRaslOutputFlag_;
  check_sequence(segment, starts_sequence);
  const bool NoOutputOfPriorPicsFlag =
      nal.nal_unit_type == CRA_NUT || segment.header.no_output_of_prior_pics_flag;  // C.5.2.2
  if (starts_sequence && !dpb_.waiting().empty() &&
      (NoOutputOfPriorPicsFlag || segment.sps().format() != picture_.sps().format()))
    diagnostics_.open_output.pictures = "an IRAP picture may drop those that wait (C.5.2.2)";
  if (starts_sequence) dpb_.flush(bitstream_ended_ || !NoOutputOfPriorPicsFlag);
  sequence_ended_ = bitstream_ended_ = false;
  skipping_ = nal.is_rasl() && NoRaslOutputFlag_;
  const int poc = picture_order_count(segment, starts_sequence);
  rules_.begin_picture(segment, {nal, poc, decoding_order}, starts_sequence, skipping_);
  if (skipping_) return;

  const Sps& sps = segment.sps();
  picture_.decoded = &dpb_.begin_picture(
      segment, {nullptr, sps.conformance_window(), decoding_order, poc, sequence_info(sps)});
  rules_.check_rps(sps, dpb_.rps());
  prepare_maps(segment.active);
  slices_ = ctbs_ = filtered_rows_ = 0;
  last_address_ = -1;
  ColPic_ = nullptr;
}

void Decoder::begin_slice_segment(const SliceSegment& segment) {
  if (segment.header.first_slice_segment_in_pic_flag) begin_picture(segment);
  if (skipping_ || segment.header.dependent_slice_segment_flag) return;
  ++slices_;
  slice_ = segment.header.slice;
  lists_ = RefPicLists(dpb_.references(), slice_);
  if (lists_.ColPic == nullptr) return;
  if (ColPic_ != nullptr && ColPic_ != lists_.ColPic)
    diagnostics_.lapse("7.4.7.1", "the slices of a picture differ in their collocated picture");
  ColPic_ = lists_.ColPic;
}

void Decoder::coding_tree_unit(const CodingTreeUnit& ctu) {
  if (skipping_) return;
  const int address = ctu.place.CtbAddrInRs;
  const int merged = ctu.sao.sao_merge_left_flag ? 1
                     : ctu.sao.sao_merge_up_flag ? picture_.sps().PicWidthInCtbsY()
                                                 : 0;
  CtbInfo& ctb = picture_.ctbs[address];
  ctb.slice = slices_;
  ctb.tile = ctu.place.tile;
  ctb.slice_loop_filter_across_slices_enabled_flag = slice_.slice_loop_filter_across_slices_enabled_flag;
  ctb.slice_beta_offset_div2 = static_cast<int8_t>(slice_.slice_beta_offset_div2);
  ctb.slice_tc_offset_div2 = static_cast<int8_t>(slice_.slice_tc_offset_div2);
  ctb.has_unfiltered_blocks = false;
  ctb.sao = merged > 0 ? picture_.ctbs[address - merged].sao : ctu.sao.components;
  if (std::exchange(last_address_, address) != address) {
    previous_QpY_ = last_QpY_;
    ++ctbs_;
  }
  last_QpY_ = reconstruct(context(ctu.place), ctu.tree, previous_QpY_);
  // Once a row is complete, whatever the tiles, intra prediction has done with those above it.
  if (setup_.later != nullptr && ctu.place.x + ctu.place.size >= ctu.place.picture_width)
    filter_rows_before(ctu.place.y / ctu.place.size);
}

void Decoder::end_slice_segment(std::optional<size_t> /*cabac_zero_words*/) {
  if (!skipping_ && ctbs_ == picture_.sps().PicSizeInCtbsY()) end_picture();
}

// 8.7, row by row, so that the filters find their samples still in the cache. SAO stays a row behind.
void Decoder::filter_rows_before(int end) {
  const auto rows = [this, first = std::exchange(filtered_rows_, end), end] {
    const Sps& sps = picture_.sps();
    for (int ry = first; ry < end; ++ry) {
      if (ry < sps.PicHeightInCtbsY()) deblock_ctb_row(picture_, ry);
      if (ry > 0 && sps.sample_adaptive_offset_enabled_flag) sao_.filter_ctb_row(picture_, ry - 1);
    }
  };
  setup_.later != nullptr ? setup_.later->filter(rows) : rows();
}

void Decoder::end_picture() {
  const Sps& sps = picture_.sps();
  filter_rows_before(sps.PicHeightInCtbsY() + 1);
  if (setup_.later != nullptr) setup_.later->finish_filtering();
  if (early_hash_) picture_hash(*std::exchange(early_hash_, {}));
  dpb_.end_picture(sps, slice_.picture.pic_output_flag);
}

}  // namespace bitexact::hevc
