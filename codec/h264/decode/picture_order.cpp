#include "codec/h264/decode/picture_order.h"

#include <numeric>

namespace bitexact::h264 {
namespace {

int in_32_bits(const char* name, int64_t value) {
  if (!signed_range(32).contains(value))
    invalid("8.2.1", "{} is {}, which needs more than 32 bits", name, value);
  return static_cast<int>(value);
}

}  // namespace

// 8.2.1.1
PictureOrder::Counts PictureOrder::type_0(const Slice& slice) {
  const int lsb = slice.header.pic_order_cnt_lsb;
  const int MaxPicOrderCntLsb = slice.sps->MaxPicOrderCntLsb();
  int64_t PicOrderCntMsb = prevPicOrderCntMsb_;
  if (prevPicOrderCntLsb_ - lsb >= MaxPicOrderCntLsb / 2) PicOrderCntMsb += MaxPicOrderCntLsb;
  if (lsb - prevPicOrderCntLsb_ > MaxPicOrderCntLsb / 2) PicOrderCntMsb -= MaxPicOrderCntLsb;
  if (slice.is_reference()) {
    prevPicOrderCntMsb_ = PicOrderCntMsb;
    prevPicOrderCntLsb_ = lsb;
  }
  return {PicOrderCntMsb + lsb, PicOrderCntMsb + lsb + slice.header.delta_pic_order_cnt_bottom};
}

// 8.2.1.2
PictureOrder::Counts PictureOrder::type_1(const Slice& slice) const {
  const Sps& sps = *slice.sps;
  const std::vector<int>& cycle = sps.offset_for_ref_frame;
  const int64_t absFrameNum = FrameNumOffset_ + slice.header.frame_num - (slice.is_reference() ? 0 : 1);
  int64_t expected = slice.is_reference() ? 0 : sps.offset_for_non_ref_pic;
  if (!cycle.empty() && absFrameNum > 0) {
    const auto sum_of = [&](int64_t count) {
      return std::accumulate(cycle.begin(), cycle.begin() + count, int64_t{0});
    };
    const int64_t length = std::ssize(cycle);
    expected += (absFrameNum - 1) / length * sum_of(length);
    expected += sum_of((absFrameNum - 1) % length + 1);
  }
  const int64_t top = expected + slice.header.delta_pic_order_cnt[0];
  return {top, top + sps.offset_for_top_to_bottom_field + slice.header.delta_pic_order_cnt[1]};
}

// 8.2.1.3
PictureOrder::Counts PictureOrder::type_2(const Slice& slice) const {
  const int64_t count = slice.IdrPicFlag()
                            ? 0
                            : 2 * (FrameNumOffset_ + slice.header.frame_num) - (slice.is_reference() ? 0 : 1);
  return {count, count};
}

std::array<int, 2> PictureOrder::next(const Slice& slice) {
  const SliceHeader& h = slice.header;
  const int type = slice.sps->pic_order_cnt_type;
  if (slice.IdrPicFlag()) *this = {};
  if (type != 0 && prevFrameNum_ > h.frame_num)
    FrameNumOffset_ = in_32_bits("FrameNumOffset", FrameNumOffset_ + slice.sps->MaxFrameNum());
  prevFrameNum_ = h.frame_num;
  Counts counts = type == 0 ? type_0(slice) : type == 1 ? type_1(slice) : type_2(slice);
  if (h.field_pic_flag) counts.fill(counts[h.bottom_field_flag]);
  return {in_32_bits("TopFieldOrderCnt", counts[0]), in_32_bits("BottomFieldOrderCnt", counts[1])};
}

}  // namespace bitexact::h264
