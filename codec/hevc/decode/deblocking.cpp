#include "codec/hevc/decode/deblocking.h"

#include <bit>
#include "codec/hevc/decode/quantisation.h"

namespace bitexact::hevc {
namespace {

// Table 8-12
constexpr std::array<uint8_t, 52> kBeta = {
    0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
    16, 17, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40, 42, 44, 46, 48, 50, 52, 54, 56, 58, 60, 62, 64};
constexpr std::array<uint8_t, 54> kTc = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0,  0,  0,  0,  0,  0,  0,  0,  0,
                                         1, 1, 1, 1, 1, 1, 1, 1, 1, 2,  2,  2,  2,  3,  3,  3,  3,  4,
                                         4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 13, 14, 16, 18, 20, 22, 24};

// 8.7.2.5.3 and 8.7.2.5.5: lists the stretches of each CTB with their thresholds, and has them filtered.
template <class Sample, bool Vertical>
class EdgeFilter {
 public:
  explicit EdgeFilter(CurrentPicture& picture)
      : picture_(picture), format_(picture.samples().format()), size_(picture.sps().CtbSizeY()) {
    for (int cIdx = 0; cIdx < format_.planes(); ++cIdx)
      planes_[cIdx] = picture.samples().template plane<Sample>(cIdx);
  }

  void filter_ctb(int x0, int y0) {
    const CtbInfo& ctb = picture_.ctb_at(x0, y0);
    const CtbEdges& edges = ctb.edges[Vertical];
    const int end = std::min(size_, Vertical ? format_.width - x0 : format_.height - y0) >> 3;
    luma_count_ = chroma_count_ = 0;
    for (int edge = edges.first; edge < end; ++edge) {
      unsigned marks = edges.marks[edge];
      if (edge == 0)
        marks |= picture_.ctb_at(x0 - Vertical, y0 - !Vertical).edges[Vertical].marks[size_ >> 3];
      for (unsigned rest = (marks | marks >> 1) & 0x5555; rest != 0; rest &= rest - 1) {
        const int segment = std::countr_zero(rest);
        add_stretch(ctb, x0 + (Vertical ? 8 * edge : 4 * segment), y0 + (Vertical ? 4 * segment : 8 * edge),
                    marks >> segment);
      }
    }
    const Kernels<Sample>& kernels = picture_.kernels->of<Sample>();
    if (luma_count_ > 0)
      kernels.filter_luma[Vertical]({luma_.data(), luma_count_}, planes_[0].stride, depth(0));
    if (chroma_count_ > 0)
      kernels.filter_chroma[Vertical]({chroma_.data(), chroma_count_}, planes_[1].stride, depth(1));
  }

 private:
  // Eight luma samples of an edge, which have one coding unit on each side. `marks` starts with their two
  // segments.
  [[gnu::always_inline]] void add_stretch(const CtbInfo& ctb, int x, int y, unsigned marks) {
    const CodingBlockInfo P = picture_.blocks.at(x - Vertical, y - !Vertical);
    const CodingBlockInfo Q = picture_.blocks.at(x, y);
    const int bS = 1 + (P.intra | Q.intra);
    const int qPL = (P.QpY + Q.QpY + 1) >> 1;
    const auto tC_of = [&](int cIdx, int qp) {
      const int index =
          probe::clip<probe::kHevc, "Q of tC">(0, 53, qp + 2 * (bS - 1) + 2 * ctb.slice_tc_offset_div2);
      return probe::Table<probe::kHevc, "tC", "Q 0..53">::read(probe::kUnsigned, kTc[index], index)
             << (depth(cIdx) - 8);
    };
    const auto stretch = [&](Sample& q0, int beta, int first_tC, int second_tC) {
      return EdgeStretch<Sample>{&q0,
                                 static_cast<int16_t>(beta),
                                 {static_cast<int16_t>(first_tC), static_cast<int16_t>(second_tC)},
                                 !P.unfiltered,
                                 !Q.unfiltered};
    };
    const int index = probe::clip<probe::kHevc, "Q of beta">(0, 51, qPL + 2 * ctb.slice_beta_offset_div2);
    const int beta =
        probe::Table<probe::kHevc, "beta", "Q 0..51">::read(probe::kUnsigned, kBeta[index], index);
    const int tC = tC_of(0, qPL);
    luma_[luma_count_++] =
        stretch(planes_[0].at(x, y), beta << (depth(0) - 8), tC * (marks & 1), tC * (marks >> 1 & 1));

    const int xC = x >> format_.shift_x(1);
    const int yC = y >> format_.shift_y(1);
    if (bS < 2 || format_.planes() == 1 || (Vertical ? xC : yC) % 8 != 0) return;
    const int lines = 8 >> (Vertical ? format_.shift_y(1) : format_.shift_x(1));
    for (int cIdx = 1; cIdx < 3; ++cIdx) {
      const int cQpPicOffset = cIdx == 1 ? picture_.pps().pps_cb_qp_offset : picture_.pps().pps_cr_qp_offset;
      const int chroma_tC = tC_of(cIdx, chroma_qp(qPL + cQpPicOffset, format_.chroma_format_idc));
      for (int line = 0; line < lines; line += 4)
        chroma_[chroma_count_++] =
            stretch(planes_[cIdx].at(xC + !Vertical * line, yC + Vertical * line), 0, chroma_tC, 0);
    }
  }

  int depth(int cIdx) const { return sizeof(Sample) == 1 ? 8 : format_.bit_depth(cIdx); }

  const CurrentPicture& picture_;
  const PictureFormat format_;
  int size_;
  std::array<Plane<Sample>, 3> planes_;
  size_t luma_count_ = 0;
  size_t chroma_count_ = 0;
  std::array<EdgeStretch<Sample>, 64> luma_;
  std::array<EdgeStretch<Sample>, 4 * 64> chroma_;
};

}  // namespace

void deblock_ctb_row(CurrentPicture& picture, int ry) {
  with_sample_type(picture.samples().format(), [&]<class Sample>(Sample) {
    EdgeFilter<Sample, true> vertical(picture);
    EdgeFilter<Sample, false> horizontal(picture);
    const int size = picture.sps().CtbSizeY();
    const int end = picture.sps().PicWidthInCtbsY() * size;
    // A CTB's horizontal edges come after the vertical one on its right.
    for (int x = 0; x <= end; x += size) {
      if (x < end) vertical.filter_ctb(x, ry * size);
      if (x > 0) horizontal.filter_ctb(x - size, ry * size);
    }
  });
}

}  // namespace bitexact::hevc
