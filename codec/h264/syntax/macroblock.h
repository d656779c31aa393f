// The record of one macroblock.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

#include "codec/h264/syntax/slice_header.h"

namespace bitexact::h264 {

// Inside a macroblock, places and sizes count in blocks of 4x4 samples.

// 6.4.3: the place of a luma4x4BlkIdx, and back.
constexpr int block_x(int blkIdx) { return (blkIdx & 1) | (blkIdx >> 1 & 2); }
constexpr int block_y(int blkIdx) { return (blkIdx >> 1 & 1) | (blkIdx >> 2 & 2); }
constexpr int block_index(int x, int y) { return (x & 1) | (y & 1) << 1 | (x & 2) << 1 | (y & 2) << 2; }
// The 8x8 block that holds a place.
constexpr int quadrant(int x, int y) { return x >> 1 | (y & 2); }

inline constexpr Rect kWholeMacroblock{0, 0, 4, 4};

// Gives the blocks of an area, in raster order, a value. It has no branch, as no processor can predict the
// shape.
template <int Side, class T>
[[gnu::always_inline]] inline void fill_area(T* blocks, const Rect& area, T value) {
  using Word = std::conditional_t<sizeof(T) == 1, uint8_t, uint32_t>;
  // All ones from `start` on, along the columns or the rows of 4x4 blocks, or of quadrants where Side is 2.
  static constexpr auto kFrom = [] {
    std::array<std::array<std::array<Word, Side * Side>, 6>, 2> from{};
    for (int start = 0; start < 6; ++start) {
      for (int i = 0; i < Side * Side; ++i) {
        from[0][start][i] = i % Side >= start * Side / 4 ? ~Word{0} : 0;
        from[1][start][i] = i / Side >= start * Side / 4 ? ~Word{0} : 0;
      }
    }
    return from;
  }();
  std::array<Word, Side * Side> words;
  std::memcpy(words.data(), blocks, sizeof words);
  const int right = area.x + area.width + (Side == 2);  // a part of a quadrant counts for all of it
  const int bottom = area.y + area.height + (Side == 2);
  for (int i = 0; i < Side * Side; ++i) {
    const Word inside =
        kFrom[0][area.x][i] & ~kFrom[0][right][i] & kFrom[1][area.y][i] & ~kFrom[1][bottom][i];
    words[i] ^= (words[i] ^ std::bit_cast<Word>(value)) & inside;
  }
  std::memcpy(static_cast<void*>(blocks), words.data(), sizeof words);
}

enum class Prediction : uint8_t { intra_nxn, intra_16x16, pcm, inter };

// The values of mb_type that have names. P and B slices number the types of Table 7-11 after their own.
inline constexpr int kINxN = 0;
inline constexpr int kIPcm = 25;
inline constexpr int kP8x8 = 3;
inline constexpr int kP8x8ref0 = 4;
inline constexpr int kBDirect16x16 = 0;
inline constexpr int kB8x8 = 22;
constexpr int first_intra_mb_type(SliceType type) {
  return type == SliceType::P ? 5 : type == SliceType::B ? 23 : 0;
}

inline bool TransformBypassModeFlag(const Sps& sps, int QPY) {
  return sps.qpprime_y_zero_transform_bypass_flag && QPY + sps.QpBdOffset(0) == 0;
}

// A macroblock partition, and how it splits into sub-macroblock partitions.
struct Partition {
  bool direct() const { return lists == 0; }
  bool uses(int X) const { return (lists >> X & 1) != 0; }
  Rect area() const { return {x, y, width, height}; }
  int NumSubMbPart() const { return (width > sub_width ? 2 : 1) * (height > sub_height ? 2 : 1); }
  Rect sub_area(int subMbPartIdx) const {
    if (sub_width == width) return {x, y + subMbPartIdx, sub_width, sub_height};
    return {x + (subMbPartIdx & 1), y + (subMbPartIdx >> 1), sub_width, sub_height};
  }

  bool operator==(const Partition&) const = default;

  uint8_t x = 0, y = 0, width = 4, height = 4;
  uint8_t sub_width = 4, sub_height = 4;
  uint8_t lists = 0;  // bit X for list X
};

// The transform coefficient levels of one colour component, each block in its scan order.
struct Levels {
  // A 4x4 block, or the 8x8 block that starts with it. An AC block leaves its first entry at 0.
  int32_t* block(int blkIdx) { return &blocks[16 * blkIdx]; }
  const int32_t* block(int blkIdx) const { return &blocks[16 * blkIdx]; }
  bool is_coded(int blkIdx) const { return (coded >> blkIdx & 1) != 0; }
  void clear();

  bool operator==(const Levels&) const = default;

  // Which blocks have a level other than 0: a bit for each blkIdx, all four for an 8x8 block.
  uint16_t coded = 0;
  bool dc_coded = false;
  std::array<int32_t, 16> dc{};
  std::array<int32_t, 256> blocks{};  // in an I_PCM macroblock, the samples
};

// All of a macroblock but its levels.
struct MacroblockHeader {
  bool intra() const { return prediction != Prediction::inter; }
  int CodedBlockPatternLuma() const { return coded_block_pattern % 16; }
  int CodedBlockPatternChroma() const { return coded_block_pattern / 16; }
  std::span<const Partition> parts() const { return {partitions.data(), NumMbPart}; }
  // Whether motion is the same all over each 8x8 block, as the 8x8 transform needs it.
  bool no_partition_below_8x8(const Sps& sps) const {
    if (NumMbPart < 4 && sps.direct_8x8_inference_flag) return true;
    return std::ranges::all_of(parts(), [&](const Partition& partition) {
      return partition.direct() ? sps.direct_8x8_inference_flag : partition.NumSubMbPart() == 1;
    });
  }
  // Tables 7-11 to 7-18: sets what follows from mb_skip_flag, mb_type and sub_mb_type.
  void interpret_types(SliceType slice_type);

  bool operator==(const MacroblockHeader&) const = default;

  bool mb_skip_flag = false;  // under CAVLC, whether an mb_skip_run covers the macroblock
  bool mb_field_decoding_flag = false;
  bool end_of_slice_flag = false;  // under CAVLC too
  uint8_t mb_type = 0;
  bool transform_size_8x8_flag = false;
  uint8_t coded_block_pattern = 0;
  int8_t mb_qp_delta = 0;
  uint8_t intra_chroma_pred_mode = 0;
  std::array<bool, 16> prev_intra_pred_mode_flag{};  // by luma4x4BlkIdx or luma8x8BlkIdx
  std::array<uint8_t, 16> rem_intra_pred_mode{};
  std::array<uint8_t, 4> sub_mb_type{};
  uint8_t ref_idx[2][4] = {};    // by list and mbPartIdx
  int16_t mvd[2][4][4][2] = {};  // by list, mbPartIdx, subMbPartIdx and compIdx

  // What the elements imply. Coding the record sets these, with any coder.
  int address = 0;
  int QPY = 0;
  Prediction prediction = Prediction::inter;
  uint8_t Intra16x16PredMode = 0;
  uint8_t NumMbPart = 0;
  std::array<Partition, 4> partitions{};
};

struct Macroblock : MacroblockHeader {
  void clear();
  // 7.4.5: the coded_block_pattern that says just which blocks have levels.
  int pattern_of_levels(const Sps& sps) const;

  bool operator==(const Macroblock&) const = default;

  std::array<Levels, 3> levels;
};

}  // namespace bitexact::h264
