// A decoded frame: its samples, and what later macroblocks and pictures need to know of its macroblocks.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "codec/h264/syntax/slice_header.h"
#include "codec/picture/output.h"

namespace bitexact::h264 {

// What part of a frame a picture or a macroblock belongs to. A field's value is its parity.
enum Structure : uint8_t { kTopField, kBottomField, kFrame };

inline Structure structure_of(const Slice& slice) {
  return !slice.header.field_pic_flag ? kFrame : slice.header.bottom_field_flag ? kBottomField : kTopField;
}
constexpr Structure opposite(Structure field) { return field == kTopField ? kBottomField : kTopField; }
constexpr bool covers(Structure structure, int parity) { return structure == kFrame || structure == parity; }

struct Mv {
  int16_t x = 0;
  int16_t y = 0;

  bool operator==(const Mv&) const = default;
};

// Tells a frame or field from all others in the stream. 0 stands for none.
using PictureId = uint32_t;
constexpr Structure structure_of(PictureId id) { return static_cast<Structure>(id % 4); }
constexpr PictureId with_structure(PictureId id, Structure structure) { return id / 4 * 4 + structure; }

// Arrays of 16 hold 4x4 blocks in raster order, and arrays of 4 hold quadrants.
struct DecodedMb {
  static const DecodedMb kUnavailable;
  bool available() const { return this != &kUnavailable; }

  uint32_t slice = 0;  // no two slices of a stream have the same number
  bool field = false;
  bool intra = false;
  bool transform_size_8x8_flag = false;
  bool one_motion = false;       // the same for all blocks
  bool whole_quadrants = false;  // the same for the blocks of each quadrant
  uint16_t coded = 0;            // a bit for each block whose luma transform block has levels
  uint8_t MvCnt = 0;
  uint8_t disable_deblocking_filter_idc = 0;
  int8_t FilterOffsetA = 0;
  int8_t FilterOffsetB = 0;
  std::array<int8_t, 3> qp{};  // qPp of 8.7.2 for each component
  std::array<uint8_t, 16> intra_modes{};
  // By list. Where a list is not used they are -1, 0 and 0.
  int8_t ref_idx[2][4] = {{-1, -1, -1, -1}, {-1, -1, -1, -1}};
  PictureId ref_picture[2][4] = {};
  Mv mv[2][16] = {};
};
inline constexpr DecodedMb DecodedMb::kUnavailable{};

class Frame {
 public:
  // Gives the frame its samples, and room for its macroblocks.
  void attach(std::shared_ptr<Picture> picture, const Sps& sps);
  // False for a frame that a gap in frame_num stands for.
  bool exists() const { return output.picture != nullptr; }

  template <class Sample>
  Plane<Sample> plane(Structure structure, int cIdx) const {
    const Plane<std::byte>& bytes = planes_[structure][cIdx];
    return {reinterpret_cast<Sample*>(bytes.data), bytes.stride, bytes.width, bytes.height};
  }
  void fill_grey(Structure structure) const;

  // The macroblocks of a coded picture, by address.
  const DecodedMb* macroblocks(Structure structure, int colour_plane_id) const {
    return &mbs_[(2 * colour_plane_id + (structure == kBottomField)) * size_in_mbs_ / 2];
  }
  DecodedMb* macroblocks(Structure structure, int colour_plane_id) {
    return const_cast<DecodedMb*>(std::as_const(*this).macroblocks(structure, colour_plane_id));
  }

  // 8.2.1: of a field, or the lowest of the fields that are decoded.
  int PicOrderCnt(Structure structure) const {
    if (structure != kFrame) return field_order_cnt[structure];
    return decoded[0] && decoded[1] ? std::min(field_order_cnt[0], field_order_cnt[1])
                                    : field_order_cnt[decoded[1]];
  }

  PictureId id = 0;
  int FrameNum = 0;
  std::array<int, 2> field_order_cnt{};
  std::array<bool, 2> decoded{};
  bool coded_as_fields = false;
  bool mbaff = false;
  OutputPicture output;

 private:
  std::array<std::array<Plane<std::byte>, 3>, 3> planes_{};  // strides count samples
  std::vector<DecodedMb> mbs_;
  int size_in_mbs_ = 0;
};

// An entry of a reference picture list.
struct RefPicture {
  PictureId id() const { return frame != nullptr ? with_structure(frame->id, structure) : 0; }
  int PicOrderCnt() const { return frame->PicOrderCnt(structure); }

  bool operator==(const RefPicture&) const = default;

  const Frame* frame = nullptr;  // null for "no reference picture"
  Structure structure = kFrame;
  bool long_term = false;
};

using RefPicList = std::vector<RefPicture>;
using RefPicLists = std::array<RefPicList, 2>;

}  // namespace bitexact::h264
