#include "conformance/generate/h264/levels.h"

#include <algorithm>

#include "codec/h264/decode/residual.h"

namespace bitexact::h264 {
namespace {

class LevelDrawer {
 public:
  LevelDrawer(Workshop& w, const Sps& sps, const LevelStyle& style, Macroblock& mb)
      : random_(w.random),
        sps_(sps),
        style_(style),
        mb_(mb),
        // A level_prefix of 15 reaches this far at any suffixLength.
        largest_(w.profile.has(tool::kHighTools) ? 1 << 21 : 2063) {}

  int draw() {
    const int components = sps_.luma_like_components();
    const bool intra_16x16 = mb_.prediction == Prediction::intra_16x16;
    for (int cIdx = 0; intra_16x16 && cIdx < components; ++cIdx)
      if (random_.chance(70)) draw_dc(cIdx, 16);
    for (int i8x8 = 0; i8x8 < 4; ++i8x8)
      if ((mb_.coded_block_pattern >> i8x8 & 1) != 0) draw_quadrant(i8x8, intra_16x16);
    if (mb_.CodedBlockPatternChroma() == 0) return bits_;
    const int blocks = sps_.mb_height(1) / 2;
    if (mb_.CodedBlockPatternChroma() == 2)
      some_of(2 * blocks, [&](int i) { draw_block(1 + i / blocks, i % blocks, 1, 15); });
    if (mb_.CodedBlockPatternChroma() == 1 || random_.chance(70))
      some_of(2, [&](int i) { draw_dc(1 + i, blocks); });
    return bits_;
  }

 private:
  // Draws at least one of `count` blocks. It stays well below the limit on a macroblock's bits (A.3).
  template <class Draw>
  void some_of(int count, Draw draw_one) {
    const int certain = random_.between(0, count - 1);
    for (int i = 0; i < count; ++i)
      if (i == certain || (has_room() && random_.chance(style_.density))) draw_one(i);
  }
  bool has_room() const { return bits_ < sps_.RawMbBits() / 2; }

  void draw_quadrant(int i8x8, bool ac) {
    const int components = sps_.luma_like_components();
    if (mb_.transform_size_8x8_flag)
      some_of(components, [&](int cIdx) { draw_block(cIdx, 4 * i8x8, 0, 64); });
    else
      some_of(4 * components, [&](int i) { draw_block(i / 4, 4 * i8x8 + i % 4, ac, 16 - ac); });
  }

  void draw_dc(int cIdx, int count) {
    mb_.levels[cIdx].dc_coded = true;
    scatter(cIdx, mb_.levels[cIdx].dc.data(), count);
  }

  void draw_block(int cIdx, int blkIdx, int first, int count) {
    mb_.levels[cIdx].coded |= (count == 64 ? 15 : 1) << blkIdx;
    scatter(cIdx, mb_.levels[cIdx].block(blkIdx) + first, count);
  }

  // Some levels among the first positions of the scan.
  void scatter(int cIdx, int32_t* levels, int size) {
    int count = random_.between(1, random_.chance(style_.fullness) ? size : 2);
    const int span = random_.between(count, random_.chance(50) ? size : std::min(count + 3, size));
    bits_ += span + 4;
    for (int i = span - 1; count > 0; --i) {
      if (i < span - 1 && random_.between(0, i) >= count) continue;
      const int level = magnitude(cIdx);
      levels[i] = random_.chance(50) ? level : -level;
      bits_ += 2 * floor_log2(level) + 3;
      count = has_room() ? count - 1 : 0;
    }
  }

  int magnitude(int cIdx) {
    const int extra_depth = sps_.BitDepth(cIdx) - 8;
    const bool lossless = TransformBypassModeFlag(sps_, mb_.QPY);
    const int QP = mb_.QPY + sps_.QpBdOffset(cIdx);
    // About what the transform takes with flat scaling lists, and what makes a step of the wanted size.
    const int most = lossless ? 7 + extra_depth : 11 + extra_depth - QP / 6;
    const int usual = style_.loudness + (lossless ? extra_depth - 1 : 2 + extra_depth - QP / 6);
    const bool extreme = random_.between(0, 999) < style_.extremes;
    if (!extreme && random_.chance(40)) return 1;
    const int length = random_.between(0, std::max(extreme ? most + 1 : usual, 0));
    return std::min(random_.between(1, 1 << length), largest_);
  }

  Random& random_;
  const Sps& sps_;
  const LevelStyle& style_;
  Macroblock& mb_;
  int largest_;
  int bits_ = 0;
};

}  // namespace

int draw_levels(Workshop& w, const Sps& sps, const LevelStyle& style, Macroblock& mb) {
  return LevelDrawer(w, sps, style, mb).draw();
}

}  // namespace bitexact::h264
