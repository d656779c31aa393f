// Streams in which a wrong entry of a normative table changes a picture.
#include <algorithm>
#include <array>

#include "codec/h264/kernels/deblocking.h"
#include "codec/h264/syntax/residual_cavlc.h"
#include "codec/h264/syntax/scan.h"
#include "conformance/generate/h264/script.h"

namespace bitexact::h264 {
namespace {

using Line = std::array<uint8_t, 8>;  // p3 to p0, and q0 to q3

// A line with a step at the edge, and with p1 and p2 that far from p0.
Line line_with(int step, int to_p1, int to_p2) {
  const int p0 = std::max(128 - (step + 1) / 2, 1);
  const auto sample = [&](int offset) { return static_cast<uint8_t>(clip3(1, 255, p0 + offset)); };
  return {sample(0),    sample(to_p2), sample(to_p1), sample(0),
          sample(step), sample(step),  sample(step),  sample(step)};
}

// Table 8-16. Both are 0 below index 16, where the lines are those of 16.
struct Thresholds {
  explicit Thresholds(int index) : alpha(kAlpha[std::max(index, 16)]), beta(kBeta[std::max(index, 16)]) {}

  // It asks more of p1 and of p0 than any tC0 of the index gives.
  Line clipping_line() const { return line_with(std::min(alpha - 1, 180), 1 - beta, beta - 1); }

  int alpha;
  int beta;
};

// The first picture holds lines of samples in I_PCM macroblocks. Later macroblocks copy them so that they
// meet at an edge, in slices that have the QP in question and do not filter their own edges.
class ThresholdSweep {
 public:
  explicit ThresholdSweep(Script& s) : s_(s), store_(18, flat()) {}

  void play() {
    for (int index = 16; index < 52; ++index) draw_lines(index);
    // Filtered if alpha or beta were 1 and not 0.
    draw_rows(52, {{128, 128, 131, 128, 128, 125, 128, 128}, line_with(6, 0, 0)});
    s_.add_given(SliceType::I, reference(0), unfiltered, store_);
    for (int index = 0; index < 16; ++index) {
      edge(52, index + 12, -6, 6, 0);
      edge(52, index + 12, 6, -6, 0);
    }
    for (int index = 16; index < 52; ++index) {
      edge(index, index, 0, 0, 0);
      edge(index, index, 0, 0, -1);
      inner_edge(index);
    }
    // Only a residual brings a sample to 0, and so the step to 255.
    for (const int index : {50, 51}) edge(index, index, 0, 0, 0, true);
    while (next_mb_ != 0) edge(51, 51, 0, 0, 0);
  }

 private:
  // The store is the top 32 rows. Each index has a cell of eight lines, and one upright line. In a cell q
  // comes first, so that the two sides of an edge need different vectors.
  static Rect cell(int index) { return {8 * ((index - 16) / 4), 8 * (index % 4), 8, 8}; }
  static Rect column(int index) { return {80 + (index - 16) / 4, 8 * (index % 4), 1, 8}; }

  void put(int x, int y, uint8_t sample) {
    Macroblock& mb = store_[y / 16 * 9 + x / 16];
    if (mb.mb_type != kIPcm)
      for (Levels& component : mb.levels) component.blocks.fill(128);
    mb.mb_type = kIPcm;
    mb.levels[0].blocks[y % 16 * 16 + x % 16] = sample;
  }

  void draw_rows(int index, const std::vector<Line>& lines) {
    for (int y = 0; y < std::ssize(lines); ++y)
      for (int x = 0; x < 8; ++x) put(cell(index).x + x, cell(index).y + y, lines[y][x ^ 4]);
  }

  void draw_lines(int index) {
    const Thresholds t(index);
    const int step = std::min(t.alpha - 1, 40);
    draw_rows(index, {t.clipping_line(), line_with(t.alpha - 1, 0, 0), line_with(t.alpha, 0, 0),
                      t.clipping_line(), line_with(step, 1 - t.beta, 0), line_with(step, -t.beta, 0),
                      line_with(step, 0, t.beta - 1), line_with(step, 0, t.beta)});
    for (int y = 0; y < 8; ++y) put(column(index).x, column(index).y + y, t.clipping_line()[y]);
  }

  // The first macroblock of the next slice, with the sample at (x, y) of the store in its top right corner.
  Macroblock copy_up_to(int x, int y) const {
    return moved(4 * (x - 15 - next_mb_ % 9 * 16), 4 * (y - next_mb_ / 9 * 16));
  }

  // Boundary strength 1, or 2 with a `level` in q.
  void edge(int index, int qp, int alpha_offset, int beta_offset, int level, bool darkens_p = false) {
    Macroblock left = copy_up_to(cell(index).x + 7, cell(index).y);
    Macroblock right = moved(-4 * 8, 0);
    if (level != 0) set_luma_level(right, 0, 0, level);
    if (darkens_p) set_luma_level(left, 5, 0, -1);
    add_slice(qp, alpha_offset, beta_offset, {left, right});
  }

  // Boundary strength 3: horizontal prediction spreads an upright line over an intra macroblock.
  void inner_edge(int index) {
    Macroblock spread;
    spread.mb_type = first_intra_mb_type(SliceType::P) + 2;  // I_16x16_1_0_0
    add_slice(index, 0, 0, {copy_up_to(column(index).x, column(index).y), spread});
  }

  void add_slice(int qp, int alpha_offset, int beta_offset, std::vector<Macroblock> mbs) {
    if (next_mb_ == 0) s_.begin(non_reference(poc_ += 2));
    Slice slice = s_.slice(SliceType::P, next_mb_);
    SliceHeader& h = slice.header;
    h.slice_qp_delta = qp - slice.SliceQPY();
    h.disable_deblocking_filter_idc = 2;
    h.slice_alpha_c0_offset_div2 = alpha_offset;
    h.slice_beta_offset_div2 = beta_offset;
    mbs.push_back(moved(0, 0));
    s_.composer.slice(slice, std::move(mbs));
    next_mb_ = (next_mb_ + 3) % s_.macroblocks();
    if (next_mb_ == 0) s_.composer.end_picture();
  }

  Script& s_;
  std::vector<Macroblock> store_;
  int next_mb_ = 0;
  int poc_ = 0;
};

// Intra macroblocks and inter ones alternate, and all predict mid-grey. Each block has one level, so loud
// that a sixtieth more or less shows.
void scaling_sweep(Script& s) {
  const bool high = s.w.profile.has(tool::kHighTools);
  s.pps.constrained_intra_pred_flag = true;
  s.pps.transform_8x8_mode_flag = s.sps.seq_scaling_matrix_present_flag = high;
  if (high) s.sps.scaling_lists.resize(8);
  s.add_given(SliceType::I, reference(0), unfiltered, {});
  const auto scales = std::make_unique<LevelScale>(s.sps, s.pps);
  for (int m = 0; m < 6; ++m) {
    std::vector<Macroblock> mbs(high ? 40 : 8);
    for (int i = 0; i < std::ssize(mbs); ++i) {
      Macroblock& mb = mbs[i];
      const bool inter = i % 2 == 0;
      const bool large = mb.transform_size_8x8_flag = i >= 8;
      mb.mb_type = inter ? 0 : first_intra_mb_type(SliceType::P);
      if (!inter) mb.prev_intra_pred_mode_flag.fill(true);
      for (int block = 0; block < 4; ++block) {
        const int position = (large ? i - 8 : i) / 2 * 4 + block;
        const int scale =
            scales->table(large ? 8 : 4, inter, 0, m)[large ? kScan8x8[0][position] : kScan4x4[0][position]];
        const int level = (large ? 4 : 1) * 3000 / scale + 1;
        set_luma_level(mb, 4 * block, position, s.w.random.chance(50) ? level : -level);
      }
    }
    s.add_given(
        SliceType::P, non_reference(2 + 2 * m),
        [m](SliceHeader& h) {
          unfiltered(h);
          h.slice_qp_delta = m - 8;
        },
        mbs);
  }
}

void chroma_qp_sweep(Script& s) {
  s.pps.pic_init_qp_minus26 = -26;
  s.add_given(SliceType::I, reference(0), unfiltered, {});
  std::vector<Macroblock> mbs(52);
  for (int qp = 0; qp < 52; ++qp) {
    Macroblock& mb = mbs[qp];
    mb.coded_block_pattern = 16;
    mb.mb_qp_delta = qp > 0 ? 1 : 0;
    for (const int cIdx : {1, 2}) {
      mb.levels[cIdx].dc_coded = true;
      mb.levels[cIdx].dc[s.w.random.between(0, 3)] = (cIdx == 1 ? 1 : -1) * std::max(512 >> qp / 6, 12);
    }
  }
  s.add_given(SliceType::P, reference(2), unfiltered, mbs);
}

// 9.2.2: the levels before the last one of a block raise suffixLength, each by one.
void level_code_sweep(Script& s) {
  constexpr std::array kRaising{2, 4, 7, 13, 25, 49};
  s.pps.entropy_coding_mode_flag = false;
  s.pps.pic_init_qp_minus26 = -26;
  std::vector<Macroblock> mbs;
  for (int suffixLength = 0; suffixLength <= 6; ++suffixLength) {
    for (int level_prefix = 0; level_prefix <= (s.w.profile.has(tool::kHighTools) ? 16 : 15);
         ++level_prefix) {
      if (level_prefix % 2 == 0) mbs.emplace_back().prev_intra_pred_mode_flag.fill(true);
      const int blkIdx = level_prefix % 2 * 3;
      for (int i = 0; i < suffixLength; ++i)
        set_luma_level(mbs.back(), blkIdx, suffixLength - i, kRaising[i]);
      const int levelCode = least_level_code(level_prefix, suffixLength) + (suffixLength == 0 ? 2 : 0);
      const bool negative = suffixLength == 0 ? levelCode % 2 == 1 : (level_prefix + suffixLength) % 2 == 1;
      set_luma_level(mbs.back(), blkIdx, 0, (levelCode / 2 + 1) * (negative ? -1 : 1));
    }
  }
  s.add_given(SliceType::I, reference(0), unfiltered, mbs);
}

}  // namespace

std::vector<Directed> table_streams() {
  return {scripted(
              "deblocking-thresholds", kLowestProfile,
              "Edges lie at and just below each alpha and beta, and clip at each tC0 (Tables 8-16 and 8-17).",
              [](Script& s) { ThresholdSweep(s).play(); }),
          scripted("cavlc-levels", kLowestProfile,
                   "Each level_prefix comes under each suffixLength (9.2.2.1).", level_code_sweep),
          scripted("chroma-qp", kLowestProfile, "Chroma has a residual at each QP (Table 8-15).",
                   chroma_qp_sweep),
          scripted("scaling-4x4", kLowestProfile,
                   "Each position of a 4x4 block has a loud level under each QP % 6 (8.5.9).", scaling_sweep),
          scripted("default-scaling-lists", "high",
                   "Each entry of the default scaling lists scales a loud level under each QP % 6 (Tables "
                   "7-3 and 7-4).",
                   scaling_sweep)};
}

}  // namespace bitexact::h264
