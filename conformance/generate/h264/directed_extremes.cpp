// Streams at the legal ends of ranges.
#include "codec/coder/writer.h"
#include "codec/h264/syntax/slice_data.h"
#include "conformance/generate/h264/script.h"

namespace bitexact::h264 {
namespace {

constexpr int kMostOffset = kPocOffset.max;

// The slice headers take back what the SPS adds.
void order_offsets(Script& s, int sign) {
  s.sps.pic_order_cnt_type = 1;
  s.sps.offset_for_non_ref_pic = s.sps.offset_for_top_to_bottom_field = sign * kMostOffset;
  s.sps.offset_for_ref_frame = {-4 * sign, kMostOffset, -kMostOffset};
  s.sps.num_ref_frames_in_pic_order_cnt_cycle = 3;
  s.pps.bottom_field_pic_order_in_frame_present_flag = true;
  s.add(I, reference(0), {}, kLight);
  if (!s.w.profile.has(tool::kInter)) return;
  s.add(P, reference(8), {}, kLight);
  s.add(P, non_reference(-4 * sign), {}, kLight);
}

// No other count may lie between those of a frame's fields (8.2.1).
void distant_bottom_field(Script& s, bool later) {
  s.pps.bottom_field_pic_order_in_frame_present_flag = true;
  s.add(I, {.poc = {0, later ? kMostOffset : 0}}, {}, kLight);
  if (!later) s.add(I, {.reference = false, .poc = {-1, -1 - kMostOffset}}, {}, kLight);
}

// With a weight of 1 at the lowest QP, a level may take all the bits that a scaled one has.
void largest_levels(Script& s) {
  const bool high = s.w.profile.has(tool::kHighTools);
  if (high) {
    s.sps.bit_depth_luma_minus8 = s.sps.bit_depth_chroma_minus8 = s.w.profile.bit_depth - 8;
    s.sps.seq_scaling_matrix_present_flag = true;
    s.sps.scaling_lists.assign(8, {true, {-7, -1}});
  }
  s.pps.pic_init_qp_minus26 = -26 - s.sps.QpBdOffset(0);
  const int limit = 1 << (7 + s.sps.BitDepth(0));
  for (int cabac = 0; cabac <= (s.w.profile.has(tool::kCabac) ? 1 : 0); ++cabac) {
    s.pps.entropy_coding_mode_flag = cabac == 1;
    // Without the High tools, level_prefix ends at 15, and the transform's range at 3276.
    std::vector<int> levels{cabac == 1 ? 3273 : 2064, cabac == 1 ? -3276 : -2064, 17, -16, 8, -8};
    for (int level = limit; high && level > 1000; level /= 2)
      levels.insert(levels.end(), {-level, level - 1});
    std::vector<Macroblock> mbs;
    for (const int level : levels) {
      Macroblock& mb = mbs.emplace_back();
      mb.prev_intra_pred_mode_flag.fill(true);
      set_luma_level(mb, 0, 0, level);
      set_luma_level(mb, 3, 2, -level / 4);
    }
    s.add_given(I, {.idr = true}, unfiltered, mbs);
  }
}

// The first five levels raise suffixLength to 6, where it must stay after the sixth.
void longest_suffix(Script& s) {
  s.sps.bit_depth_luma_minus8 = s.sps.bit_depth_chroma_minus8 = 6;
  s.pps.pic_init_qp_minus26 = -26 - s.sps.QpBdOffset(0);
  s.pps.entropy_coding_mode_flag = false;
  Macroblock mb = flat();
  mb.levels[0].dc_coded = true;
  mb.levels[0].dc = {-3000, 500, 50000, 49, 25, 13, 7, 4};
  s.add_given(I, reference(0), unfiltered, {mb});
}

void longest_vectors(Script& s) {
  s.sps.level_idc = 62;
  s.add(I, reference(0));
  const std::vector<Mv> differences{{32767, 32767}, {-32767, -32767}, {-32768, -32768}, {32767, 32767}};
  for (int X = 0; X < (s.w.profile.has(tool::kBSlices) ? 2 : 1); ++X) {
    std::vector<Macroblock> mbs(differences.size());
    for (size_t i = 0; i < mbs.size(); ++i) {
      mbs[i].mb_type = X == 0 ? 0 : 2;
      mbs[i].mvd[X][0][0][0] = differences[i].x;
      mbs[i].mvd[X][0][0][1] = differences[i].y;
    }
    s.add_given(X == 0 ? P : B, non_reference(2 + 2 * X), {}, mbs);
  }
}

int64_t bits_of(const Slice& slice, Macroblock mb) {
  Diagnostics lenient;
  Writer c(lenient);
  SliceState state;
  begin_slice_data(c, state, slice);
  slice_data_macroblock(c, state, mb);
  return static_cast<int64_t>(c.position());
}

// Levels grow at random for as long as the first macroblock keeps its limit.
void largest_macroblock(Script& s) {
  s.pps.entropy_coding_mode_flag = false;
  s.pps.pic_init_qp_minus26 = -26;
  s.begin(reference(0));
  const Slice slice = s.slice(I);
  const int limit = 128 + s.sps.RawMbBits();
  Macroblock mb;
  mb.prev_intra_pred_mode_flag.fill(true);
  for (int64_t bits = 0; bits < limit;) {
    Macroblock larger = mb;
    const int place = s.w.random.between(0, 255);
    const int magnitude = s.w.random.between(1, s.w.random.chance(50) ? 30 : 250);
    set_luma_level(larger, place / 16, place % 16, s.w.random.chance(50) ? magnitude : -magnitude);
    if (const int64_t more = bits_of(slice, larger); more > bits && more <= limit) {
      mb = larger;
      bits = more;
    }
  }
  s.composer.slice(slice, {mb});
  s.composer.slice(s.slice(I, 1), s.macroblocks() - 1, kLight);
  s.composer.end_picture();
}

}  // namespace

std::vector<Directed> extreme_streams() {
  return {scripted("highest-order-offsets", kLowestProfile,
                   "The offsets of order count type 1 are 2^31 - 1, and the deltas their opposite (8.2.1.2).",
                   [](Script& s) { order_offsets(s, 1); }),
          scripted("lowest-order-offsets", kLowestProfile,
                   "The offsets of order count type 1 are 1 - 2^31, and the deltas their opposite (8.2.1.2).",
                   [](Script& s) { order_offsets(s, -1); }),
          scripted("latest-bottom-field", kLowestProfile, "delta_pic_order_cnt_bottom is 2^31 - 1 (7.4.3).",
                   [](Script& s) { distant_bottom_field(s, true); }),
          scripted("earliest-bottom-field", kLowestProfile, "delta_pic_order_cnt_bottom is 1 - 2^31 (7.4.3).",
                   [](Script& s) { distant_bottom_field(s, false); }),
          scripted("largest-levels", "high",
                   "Levels are as large as the profile and the transform allow (8.5.12, 9.2.2.1).",
                   largest_levels),
          scripted("longest-suffix", "high-444",
                   "suffixLength stays at 6 after a level of more than 16 bits (9.2.2.1).", longest_suffix),
          scripted("longest-vectors", "main",
                   "Vectors and their differences reach both ends of level 6.2's range (A.3.1).",
                   longest_vectors),
          scripted("largest-macroblock", kLowestProfile,
                   "A macroblock takes exactly 128 + RawMbBits bits (A.3.1).", largest_macroblock)};
}

}  // namespace bitexact::h264
