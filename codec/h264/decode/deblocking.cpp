#include "codec/h264/decode/deblocking.h"

#include <bit>

#include "codec/bits/probe.h"
#include "codec/h264/decode/strengths.h"
#include "codec/h264/kernels/deblocking.h"
#include "codec/h264/syntax/neighbours.h"

namespace bitexact::h264 {
namespace {

template <class Sample>
class MacroblockFilter {
 public:
  MacroblockFilter(const PictureToFilter& picture, int colour_plane_id)
      : frame_(*picture.frame),
        sps_(*picture.sps),
        kernels_(picture.kernels->of<Sample>()),
        structure_(picture.structure),
        first_plane_(colour_plane_id),
        mbs_(frame_.macroblocks(structure_, colour_plane_id)) {}

  void filter(const MbPosition& at) {
    q_ = &mbs_[at.address];
    if (q_->disable_deblocking_filter_idc == 1) return;
    neighbours_.find(mbs_, at, q_->field, [&](const DecodedMb& mb) {
      return q_->disable_deblocking_filter_idc == 0 || mb.slice == q_->slice;
    });
    const Structure structure = at.mbaff && q_->field ? static_cast<Structure>(at.bottom) : structure_;
    const int row = at.mbaff && !q_->field ? 2 * at.y + at.bottom : at.y;
    for (int cIdx = 0; cIdx < components_; ++cIdx) {
      const int width = sps_.mb_width(cIdx);
      const int height = sps_.mb_height(cIdx);
      samples_[cIdx] = frame_.plane<Sample>(structure, first_plane_ + cIdx)
                           .window({at.x * width, row * height, width, height});
    }

    using Mixed = probe::Modes<probe::kH264, "deblocking between frame and field macroblocks", "left|top",
                               "in a frame macroblock|in a field macroblock">;
    Mixed::reach_if(neighbours_.mixed_left(), 0, q_->field);
    Mixed::reach_if(neighbours_.above->available() && neighbours_.above->field != q_->field, 1, q_->field);
    if (neighbours_.mixed_left())
      filter_mixed_left_edge();
    else if (neighbours_.left_unit->available())
      filter_block_edge<true>(*neighbours_.left(0).mb, 0);
    filter_internal_edges<true>();
    if (!q_->field && neighbours_.above->field)
      filter_top_edge_below_fields();
    else if (neighbours_.above->available())
      filter_block_edge<false>(*neighbours_.above, 0);
    filter_internal_edges<false>();
  }

 private:
  // 8.7.2.2
  FilterIndices indices(const DecodedMb& p, int cIdx) const {
    const int qPav = (p.qp[cIdx] + q_->qp[cIdx] + 1) >> 1;
    return {static_cast<uint8_t>(probe::clip<probe::kH264, "indexA">(0, 51, qPav + q_->FilterOffsetA)),
            static_cast<uint8_t>(probe::clip<probe::kH264, "indexB">(0, 51, qPav + q_->FilterOffsetB))};
  }

  // Filters each component that has the edge of a transform block where the luma edge is.
  template <bool vertical>
  [[gnu::always_inline]] void filter_block_edge(const DecodedMb& p, int edge) const {
    const Strengths bS = edge_strengths<vertical>(p, *q_, edge);
    if (std::bit_cast<uint32_t>(bS) != 0) filter_components<vertical>(p, edge, bS);
  }

  template <bool vertical>
  void filter_components(const DecodedMb& p, int edge, Strengths bS) const {
    if (edge % 2 == 0 || !q_->transform_size_8x8_flag) {
      for (int cIdx = 0; cIdx < luma_like_components_; ++cIdx) {
        const Plane<Sample>& s = samples_[cIdx];
        kernels_.filter_luma[vertical](s.data + 4 * edge * (vertical ? 1 : s.stride), s.stride, bS,
                                       indices(p, cIdx), sps_.BitDepth(cIdx));
      }
    }
    if (luma_like_components_ == components_) return;
    const Plane<Sample>& s = samples_[1];
    const int offset = edge * (vertical ? 2 : s.height / 4);
    if (offset % 4 != 0) return;
    const auto lines_from = [&](ptrdiff_t first, Strengths quarters) {
      kernels_.filter_chroma[vertical]({{s.data + first, samples_[2].data + first}, s.stride}, quarters,
                                       {indices(p, 1), indices(p, 2)}, sps_.BitDepth(1));
    };
    if (!vertical || s.height == 8) return lines_from(vertical ? offset : offset * s.stride, bS);
    lines_from(offset, {bS[0], bS[0], bS[1], bS[1]});
    lines_from(offset + 8 * s.stride, {bS[2], bS[2], bS[3], bS[3]});
  }

  template <bool vertical>
  void filter_internal_edges() const {
    if (!q_->intra && q_->one_motion && q_->coded == 0) return;
    const int step = q_->transform_size_8x8_flag && (vertical || sps_.chroma_format_idc != 2) ? 2 : 1;
    for (int edge = step; edge < 4; edge += step) filter_block_edge<vertical>(*q_, edge);
  }

  // The two edges below have shapes that only the plain filter knows.
  void filter_lines(const DecodedMb& p, int cIdx, const plain::Edge<Sample>& edge, Strengths bS) const {
    samples_[cIdx].width == 8 ? plain::filter_edge<true>(edge, bS, indices(p, cIdx), sps_.BitDepth(cIdx))
                              : plain::filter_edge<false>(edge, bS, indices(p, cIdx), sps_.BitDepth(cIdx));
  }

  // Each macroblock of the pair to the left meets half the rows: every other one, or the upper or lower ones.
  void filter_mixed_left_edge() const {
    for (int half = 0; half < 2; ++half) {
      const DecodedMb& p = neighbours_.left_unit[half];
      Strengths bS{4, 4, 4, 4};
      for (int i = 0; i < 4 && !p.intra && !q_->intra; ++i) {
        const int y = q_->field ? 8 * half + 2 * i : 4 * i + half;
        bS[i] = 1 + ((p.coded >> (neighbours_.left(y).y / 4 * 4 + 3) | q_->coded >> (y / 4 * 4)) & 1);
      }
      for (int cIdx = 0; cIdx < components_; ++cIdx) {
        const Plane<Sample>& s = samples_[cIdx];
        const int lines = s.height / 2;
        filter_lines(p, cIdx,
                     {s.row(q_->field ? half * lines : half), 1, q_->field ? s.stride : 2 * s.stride, lines},
                     bS);
      }
    }
  }

  // A frame macroblock meets each field macroblock above it with its rows of that parity.
  void filter_top_edge_below_fields() const {
    for (int parity = 0; parity < 2; ++parity) {
      const DecodedMb& p = neighbours_.above_unit[parity];
      const Strengths bS = edge_strengths<false>(p, *q_, 0);
      for (int cIdx = 0; cIdx < components_; ++cIdx) {
        const Plane<Sample>& s = samples_[cIdx];
        filter_lines(p, cIdx, {s.row(parity), 2 * s.stride, 1, s.width}, bS);
      }
    }
  }

  const Frame& frame_;
  const Sps& sps_;
  const Kernels<Sample>& kernels_;
  Structure structure_;
  int first_plane_;
  int components_ = sps_.components();
  int luma_like_components_ = sps_.luma_like_components();
  const DecodedMb* mbs_;
  const DecodedMb* q_ = nullptr;  // the current macroblock
  Neighbours<DecodedMb> neighbours_;
  std::array<Plane<Sample>, 3> samples_;
};

}  // namespace

void deblock_macroblocks(const PictureToFilter& picture, int first, int end) {
  const Sps& sps = *picture.sps;
  with_sample_type(sps.format(), [&]<class Sample>(Sample) {
    for (int plane = 0; plane < sps.colour_planes(); ++plane) {
      MacroblockFilter<Sample> filter(picture, plane);
      for (int address = first; address < end; ++address)
        filter.filter({address, sps.PicWidthInMbs(), picture.frame->mbaff});
    }
  });
}

}  // namespace bitexact::h264
