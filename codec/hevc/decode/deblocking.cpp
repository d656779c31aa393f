#include "codec/hevc/decode/deblocking.h"

#include "codec/hevc/decode/deblocking_kernels.h"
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

template <class Sample, bool Vertical>
class EdgeFilter {
 public:
  EdgeFilter(CurrentPicture& picture, int ry)
      : picture_(picture),
        format_(picture.samples().format()),
        log2_ctb_(picture.sps().CtbLog2SizeY()),
        ctbs_(&picture.ctb_at(0, ry << log2_ctb_)),
        top_(ry << log2_ctb_),
        bottom_(std::min((ry + 1) << log2_ctb_, format_.height)) {}

  void run() {
    for (int y = top_; y < bottom_; y += Vertical ? 4 : 8) {
      const uint8_t* bS = Vertical ? &picture_.vertical_edges.at(0, y) : &picture_.horizontal_edges.at(0, y);
      for (int x = 0; x < format_.width; x += Vertical ? 8 : 4, ++bS)
        if (*bS != 0) segment(x, y, *bS);
    }
  }

 private:
  void segment(int x, int y, int bS) {
    const CodingBlockInfo& P = picture_.blocks.at(x - Vertical, y - !Vertical);
    const CodingBlockInfo& Q = picture_.blocks.at(x, y);
    const CtbInfo& ctb = ctbs_[x >> log2_ctb_];
    const int qPL = (P.QpY + Q.QpY + 1) >> 1;
    const auto at = [&](int cIdx, int xC, int yC) {
      const Plane<Sample> plane = picture_.samples().template plane<Sample>(cIdx);
      return EdgeSegment<Sample>{&plane.at(xC, yC),
                                 Vertical ? 1 : plane.stride,
                                 Vertical ? plane.stride : 1,
                                 !P.unfiltered,
                                 !Q.unfiltered,
                                 depth(cIdx)};
    };
    const auto tC = [&](int cIdx, int qp) {
      const int index =
          probe::clip<probe::kHevc, "Q of tC">(0, 53, qp + 2 * (bS - 1) + 2 * ctb.slice_tc_offset_div2);
      return probe::Table<probe::kHevc, "tC", "Q 0..53">::read(probe::kUnsigned, kTc[index], index)
             << (depth(cIdx) - 8);
    };
    const int index = probe::clip<probe::kHevc, "Q of beta">(0, 51, qPL + 2 * ctb.slice_beta_offset_div2);
    const int beta =
        probe::Table<probe::kHevc, "beta", "Q 0..51">::read(probe::kUnsigned, kBeta[index], index);
    filter_luma_segment(at(0, x, y), beta << (depth(0) - 8), tC(0, qPL));

    const int xC = x >> format_.shift_x(1);
    const int yC = y >> format_.shift_y(1);
    if (bS < 2 || format_.planes() == 1 || xC % (Vertical ? 8 : 4) != 0 || yC % (Vertical ? 4 : 8) != 0)
      return;
    for (int cIdx = 1; cIdx < 3; ++cIdx) {
      const int cQpPicOffset = cIdx == 1 ? picture_.pps().pps_cb_qp_offset : picture_.pps().pps_cr_qp_offset;
      filter_chroma_segment(at(cIdx, xC, yC),
                            tC(cIdx, chroma_qp(qPL + cQpPicOffset, format_.chroma_format_idc)));
    }
  }

  int depth(int cIdx) const { return sizeof(Sample) == 1 ? 8 : format_.bit_depth(cIdx); }

  CurrentPicture& picture_;
  const PictureFormat format_;
  int log2_ctb_;
  const CtbInfo* ctbs_;
  int top_;
  int bottom_;
};

}  // namespace

void deblock_ctb_row(CurrentPicture& picture, int ry) {
  with_sample_type(picture.samples().format(), [&]<class Sample>(Sample) {
    EdgeFilter<Sample, true>(picture, ry).run();
    EdgeFilter<Sample, false>(picture, ry).run();
  });
}

}  // namespace bitexact::hevc
