#include "codec/h264/syntax/macroblock.h"

#include <bit>

namespace bitexact::h264 {
namespace {

enum Lists : uint8_t { Direct, L0, L1, Bi };

struct Shape {
  uint8_t width;
  uint8_t height;
  Lists first;
  Lists second = first;
};

// Tables 7-13 and 7-14
constexpr Shape kPTypes[] = {{4, 4, L0}, {4, 2, L0}, {2, 4, L0}, {2, 2, L0}, {2, 2, L0}};
constexpr Shape kBTypes[] = {{4, 4, Direct}, {4, 4, L0},     {4, 4, L1},     {4, 4, Bi},     {4, 2, L0},
                             {2, 4, L0},     {4, 2, L1},     {2, 4, L1},     {4, 2, L0, L1}, {2, 4, L0, L1},
                             {4, 2, L1, L0}, {2, 4, L1, L0}, {4, 2, L0, Bi}, {2, 4, L0, Bi}, {4, 2, L1, Bi},
                             {2, 4, L1, Bi}, {4, 2, Bi, L0}, {2, 4, Bi, L0}, {4, 2, Bi, L1}, {2, 4, Bi, L1},
                             {4, 2, Bi},     {2, 4, Bi},     {2, 2, Direct}};
// Tables 7-17 and 7-18
constexpr Shape kPSubTypes[] = {{2, 2, L0}, {2, 1, L0}, {1, 2, L0}, {1, 1, L0}};
constexpr Shape kBSubTypes[] = {{2, 2, Direct}, {2, 2, L0}, {2, 2, L1}, {2, 2, Bi}, {2, 1, L0},
                                {1, 2, L0},     {2, 1, L1}, {1, 2, L1}, {2, 1, Bi}, {1, 2, Bi},
                                {1, 1, L0},     {1, 1, L1}, {1, 1, Bi}};

// Table 7-11
void interpret_intra_type(MacroblockHeader& mb, int type) {
  mb.NumMbPart = 0;
  mb.prediction = type == kINxN   ? Prediction::intra_nxn
                  : type == kIPcm ? Prediction::pcm
                                  : Prediction::intra_16x16;
  if (mb.prediction != Prediction::intra_16x16) return;
  mb.Intra16x16PredMode = (type - 1) % 4;
  mb.coded_block_pattern = 16 * ((type - 1) / 4 % 3) + (type > 12 ? 15 : 0);
}

}  // namespace

void MacroblockHeader::interpret_types(SliceType slice_type) {
  if (mb_skip_flag) mb_type = 0;  // P_Skip and B_Skip have the partitions of type 0
  const int intra_type = mb_type - first_intra_mb_type(slice_type);
  if (intra_type >= 0) return interpret_intra_type(*this, intra_type);
  const bool is_b = slice_type == SliceType::B;
  const Shape& shape = is_b ? kBTypes[mb_type] : kPTypes[mb_type];
  prediction = Prediction::inter;
  NumMbPart = (shape.width == 4 ? 1 : 2) * (shape.height == 4 ? 1 : 2);
  for (int i = 0; i < NumMbPart; ++i) {
    const Shape& sub = NumMbPart < 4 ? shape : is_b ? kBSubTypes[sub_mb_type[i]] : kPSubTypes[sub_mb_type[i]];
    const auto x = static_cast<uint8_t>(i * shape.width % 4);
    const auto y = static_cast<uint8_t>(i * shape.width / 4 * shape.height);
    partitions[i] = {x, y, shape.width, shape.height, sub.width, sub.height, i == 0 ? sub.first : sub.second};
  }
}

void Levels::clear() {
  if (dc_coded) dc = {};
  for (unsigned rest = coded; rest != 0; rest &= rest - 1) std::fill_n(block(std::countr_zero(rest)), 16, 0);
  coded = 0;
  dc_coded = false;
}

void Macroblock::clear() {
  static_cast<MacroblockHeader&>(*this) = {};
  for (Levels& component : levels) component.clear();
}

int Macroblock::pattern_of_levels(const Sps& sps) const {
  const unsigned chroma_blocks = levels[1].coded | levels[2].coded;
  const unsigned blocks = levels[0].coded | (sps.subsampled_chroma() ? 0 : chroma_blocks);
  int luma = 0;
  for (int i8x8 = 0; i8x8 < 4; ++i8x8) luma |= ((blocks >> 4 * i8x8 & 15) != 0) << i8x8;
  if (prediction == Prediction::intra_16x16 && luma != 0) luma = 15;
  if (!sps.subsampled_chroma()) return luma;
  return luma + 16 * (chroma_blocks != 0 ? 2 : levels[1].dc_coded || levels[2].dc_coded ? 1 : 0);
}

}  // namespace bitexact::h264
