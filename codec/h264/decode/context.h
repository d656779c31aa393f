// What the steps of decoding a macroblock work on. No step keeps state of its own, and each overwrites what
// it made before, so they can be run again for the same macroblock with another record.
#pragma once

#include "codec/h264/decode/frame.h"
#include "codec/h264/decode/scaling.h"
#include "codec/h264/kernels/kernels.h"
#include "codec/h264/syntax/macroblock.h"
#include "codec/h264/syntax/neighbours.h"
#include "codec/h264/syntax/profiles.h"

namespace bitexact::h264 {

class SignTranslator;

struct SliceContext : Slice {
  explicit SliceContext(Diagnostics& reporter) : diagnostics(reporter) {}

  Diagnostics& diagnostics;
  const Profile* profile = nullptr;
  const Level* level = nullptr;
  const KernelSet* kernels = nullptr;
  Frame* frame = nullptr;
  DecodedMb* mbs = nullptr;  // of the slice's picture and colour plane
  uint32_t number = 0;
  std::array<int, 3> poc{};          // of the current picture or its fields, by Structure
  std::array<RefPicLists, 3> lists;  // by the Structure of the macroblock (8.4.2.1)
  bool may_lack_references = false;  // because the stream was entered after them
  LevelScale level_scale;
};

struct MbContext {
  MbContext(const SliceContext& of, int address, bool mb_field_decoding_flag)
      : slice(of),
        sps(*of.sps),
        position(address, sps.PicWidthInMbs(), of.MbaffFrameFlag()),
        structure(position.mbaff && mb_field_decoding_flag ? static_cast<Structure>(position.bottom)
                                                           : structure_of(of)),
        row(position.mbaff && !mb_field_decoding_flag ? 2 * position.y + position.bottom : position.y),
        state(of.mbs[address]) {
    state.slice = of.number;
    state.field = mb_field_decoding_flag;
    neighbours.find(of.mbs, position, mb_field_decoding_flag,
                    [&](const DecodedMb& mb) { return mb.slice == of.number; });
  }

  // A component's plane in a picture.
  int plane_of(int cIdx) const { return cIdx + slice.header.colour_plane_id; }
  // The macroblock's samples. Those of its neighbours lie around them, in its own frame or field.
  template <class Sample>
  Plane<Sample> samples(int cIdx) const {
    const int width = sps.mb_width(cIdx);
    const int height = sps.mb_height(cIdx);
    return slice.frame->plane<Sample>(structure, plane_of(cIdx))
        .window({position.x * width, row * height, width, height});
  }
  const RefPicList& list(int X) const { return slice.lists[structure][X]; }
  // 8.4.2.1. Throws unless the entry is a picture with samples.
  const RefPicture& reference(int X, int refIdx) const {
    const RefPicture& picture = list(X)[refIdx];
    if (picture.frame == nullptr || !picture.frame->exists()) [[unlikely]]
      invalid("8.4.2.1", "RefPicList{}[{}] is {}", X, refIdx,
              picture.frame == nullptr ? "no reference picture" : "a frame that a gap in frame_num left out");
    return picture;
  }

  const SliceContext& slice;
  const Sps& sps;
  MbPosition position;
  Structure structure;
  int row;  // of macroblocks, in the macroblock's frame or field
  Neighbours<DecodedMb> neighbours;
  DecodedMb& state;
  SignTranslator* signs = nullptr;  // without one, the record has true levels
};

// Whether the block above and to the right of `area` comes before it. `area` is not in the top row.
constexpr bool above_right_is_decoded(const Rect& area) {
  const int x = area.x + area.width;
  return x < 4 && block_index(x, area.y - 1) < block_index(area.x, area.y);
}

}  // namespace bitexact::h264
