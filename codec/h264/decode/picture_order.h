// Picture order count (8.2.1).
#pragma once

#include <array>
#include <cstdint>

#include "codec/h264/syntax/slice_header.h"

namespace bitexact::h264 {

class PictureOrder {
 public:
  // TopFieldOrderCnt and BottomFieldOrderCnt of the next picture. Both are a field's own count.
  std::array<int, 2> next(const Slice& slice);
  // After memory_management_control_operation 5. A bottom field has a TopFieldOrderCnt of 0 here.
  void restart(int TopFieldOrderCnt) {
    *this = {};
    prevPicOrderCntLsb_ = TopFieldOrderCnt;
  }

 private:
  using Counts = std::array<int64_t, 2>;

  Counts type_0(const Slice& slice);
  Counts type_1(const Slice& slice) const;
  Counts type_2(const Slice& slice) const;

  int64_t prevPicOrderCntMsb_ = 0;
  int64_t prevPicOrderCntLsb_ = 0;
  int64_t FrameNumOffset_ = 0;
  int prevFrameNum_ = 0;
};

}  // namespace bitexact::h264
