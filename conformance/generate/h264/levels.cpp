#include "conformance/generate/h264/levels.h"

#include <algorithm>

#include "codec/h264/syntax/scan.h"

namespace bitexact::h264 {
namespace {

// Steps are what a level of 1 comes to once it is scaled, in 64ths. A sample moves by a 64th of that value.
constexpr int64_t kStepOfOneSample = int64_t{64} * 64;

class LevelDrawer {
 public:
  LevelDrawer(Workshop& w, const SliceContext& slice, const LevelStyle& style, Macroblock& mb)
      : w_(w),
        random_(w.random),
        slice_(slice),
        sps_(*slice.sps),
        style_(style),
        mb_(mb),
        lossless_(TransformBypassModeFlag(sps_, mb.QPY)),
        // A level_prefix of 15 reaches this far at any suffixLength.
        largest_(w.profile.has(tool::kHighTools) || slice.pps->entropy_coding_mode_flag ? 1 << 21 : 2063) {}

  int draw() {
    const int components = sps_.luma_like_components();
    const bool intra_16x16 = mb_.prediction == Prediction::intra_16x16;
    for (int cIdx = 0; intra_16x16 && cIdx < components; ++cIdx)
      if (random_.chance(75)) draw_dc(cIdx, 16);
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

  int qP(int cIdx) const { return component_qp(sps_, *slice_.pps, cIdx, mb_.QPY) + sps_.QpBdOffset(cIdx); }
  const int32_t* level_scale(int size, int cIdx, int qP) const {
    return slice_.level_scale.table(size, !mb_.intra(), cIdx + slice_.header.colour_plane_id, qP % 6);
  }

  // 8.5.10 and 8.5.11
  void draw_dc(int cIdx, int count) {
    mb_.levels[cIdx].dc_coded = true;
    const int qp = qP(cIdx) + (count == 8 ? 3 : 0);
    const int64_t step = int64_t{level_scale(4, cIdx, qp)[0]} << (qp / 6 + (count == 4 ? 1 : 0));
    if (style_.turns != nullptr) return take_turn(cIdx, mb_.levels[cIdx].dc.data(), count, true);
    scatter(cIdx, mb_.levels[cIdx].dc.data(), count, [&](int) { return step; });
  }

  // 8.5.12.1 and 8.5.13
  void draw_block(int cIdx, int blkIdx, int first, int count) {
    const bool large = count == 64;
    mb_.levels[cIdx].coded |= (large ? 15 : 1) << blkIdx;
    if (style_.turns != nullptr) return take_turn(cIdx, mb_.levels[cIdx].block(blkIdx) + first, count, false);
    const int qp = qP(cIdx);
    const int32_t* scale = level_scale(large ? 8 : 4, cIdx, qp);
    const uint8_t* scan = large ? kScan8x8[mb_.mb_field_decoding_flag] : kScan4x4[mb_.mb_field_decoding_flag];
    scatter(cIdx, mb_.levels[cIdx].block(blkIdx) + first, count,
            [&](int i) { return int64_t{scale[scan[first + i]]} << (qp / 6 + (large ? 0 : 2)); });
  }

  // Some levels among the first positions of the scan.
  template <class StepAt>
  void scatter(int cIdx, int32_t* levels, int size, StepAt step_at) {
    const auto step = [&](int i) { return lossless_ ? 4 * kStepOfOneSample : step_at(i); };
    const int extra_depth = sps_.BitDepth(cIdx) - 8;
    // Levels add up as noise does, and should leave most samples unclipped.
    const int64_t headroom = (128 * kStepOfOneSample << extra_depth) / step(size / 2);
    const int most =
        static_cast<int>(std::clamp<int64_t>(std::min<int64_t>(headroom, 8) * headroom, 1, size));
    const bool extreme = !lossless_ && random_.between(0, 999) < style_.extremes;
    int count = style_.steady ? most : draw_count(most, extreme);
    const int span = random_.between(count, random_.chance(60) ? size : std::min(count + 3, size));
    const int64_t usual = kStepOfOneSample << (style_.loudness + extra_depth) >> floor_log2(count) / 2;
    const int ones = random_.pick({10, 40, 40, 85});
    bits_ += span + 4;
    for (int i = span - 1; count > 0; --i) {
      if (i < span - 1 && random_.between(0, i) >= count) continue;
      const int magnitude = style_.steady           ? 14
                            : extreme && count == 1 ? any_magnitude(extra_depth, step(i))
                            : random_.chance(ones)  ? 1
                                                    : magnitude_up_to(usual / step(i));
      // JM misreads the CAVLC level that follows a larger one. The directed stream longest-suffix has such a
      // pair.
      const bool capped = count > 1 && !slice_.pps->entropy_coding_mode_flag;
      levels[i] = with_sign(capped ? std::min(magnitude, 32767) : magnitude, extra_depth);
      bits_ += style_.steady ? 4 : 2 * floor_log2(magnitude) + 3;
      count = has_room() ? count - 1 : 0;
    }
  }

  // Sixteen sparse blocks and three dense ones give each context of the significance map both values.
  void take_turn(int cIdx, int32_t* levels, int size, bool dc) {
    const int kind = ((size * 3 + cIdx) * 2 + (dc ? 1 : 0)) * 2 + (mb_.mb_field_decoding_flag ? 1 : 0);
    const int turn = (*style_.turns)[kind]++ % 19;
    const int last = turn >= 16 ? size - 1 : size == 64 ? 4 * turn : turn % size;
    const int percent = turn == 16 ? 100 : turn > 16 ? 50 : last == size - 1 ? 0 : size > 8 ? 12 : 60;
    const int ones = random_.pick({10, 50, 80});
    for (int i = 0; i <= last; ++i) {
      if (i < last && !random_.chance(percent)) continue;
      levels[i] = with_sign(random_.chance(ones) ? 1 : random_.between(2, 3), 0);
      bits_ += 6;
    }
    bits_ += last + 4;
  }

  int draw_count(int most, bool extreme) {
    if (extreme && random_.chance(50)) return 1;
    if (!random_.chance(style_.fullness)) return random_.between(1, std::min(most, 3));
    return random_.chance(10) ? most : random_.between(1, most);
  }

  // Each length is as likely as the next.
  int magnitude_up_to(int64_t most) {
    const int bound = static_cast<int>(std::clamp<int64_t>(most, 1, largest_));
    return random_.between(1, std::min(2 << random_.between(0, floor_log2(bound)), bound));
  }

  // As far as the scaled value keeps within the 8 bits beyond the bit depth that it may have.
  int any_magnitude(int extra_depth, int64_t step) {
    const int64_t limit = int64_t{1} << (15 + extra_depth);
    const int64_t most = std::clamp<int64_t>((limit - 33) * 64 / step, 1, std::min<int64_t>(largest_, limit));
    return random_.chance(30) ? static_cast<int>(most) : magnitude_up_to(most);
  }

  int with_sign(int magnitude, int extra_depth) {
    const bool negative = random_.chance(50) || magnitude == 1 << (15 + extra_depth);
    if (w_.pins.rules().empty() || !slice_.pps->entropy_coding_mode_flag)
      return negative ? -magnitude : magnitude;
    const int steered = 1 + w_.steer("coeff_abs_level_minus1", {0, largest_ - 1}, magnitude - 1);
    return w_.steer("coeff_sign_flag", negative) ? -steered : steered;
  }

  Workshop& w_;
  Random& random_;
  const SliceContext& slice_;
  const Sps& sps_;
  const LevelStyle& style_;
  Macroblock& mb_;
  bool lossless_;
  int largest_;
  int bits_ = 0;
};

}  // namespace

int draw_levels(Workshop& w, const SliceContext& slice, const LevelStyle& style, Macroblock& mb) {
  return LevelDrawer(w, slice, style, mb).draw();
}

}  // namespace bitexact::h264
