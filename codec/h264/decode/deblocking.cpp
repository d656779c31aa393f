#include "codec/h264/decode/deblocking.h"

#include <bit>
#include <cstdlib>

#include "codec/bits/probe.h"
#include "codec/h264/decode/edge_filters.h"
#include "codec/h264/syntax/macroblock.h"
#include "codec/h264/syntax/neighbours.h"

namespace bitexact::h264 {
namespace {

// 8.7.2.1 for two blocks of inter macroblocks, given by their raster positions.
[[gnu::always_inline]] inline uint8_t inter_strength(const DecodedMb& p, int p_block, const DecodedMb& q,
                                                     int q_block) {
  if (((p.coded >> p_block | q.coded >> q_block) & 1) != 0) return 2;
  if (p.field != q.field) return 1;
  const int p8 = quadrant(p_block % 4, p_block / 4);
  const int q8 = quadrant(q_block % 4, q_block / 4);
  const auto alike = [&](int p_list, int q_list) {
    const Mv a = p.mv[p_list][p_block];
    const Mv b = q.mv[q_list][q_block];
    return p.ref_picture[p_list][p8] == q.ref_picture[q_list][q8] && std::abs(a.x - b.x) < 4 &&
           std::abs(a.y - b.y) < (q.field ? 2 : 4);
  };
  return (alike(0, 0) && alike(1, 1)) || (alike(0, 1) && alike(1, 0)) ? 0 : 1;
}

constexpr Strengths all(uint8_t bS) { return {bS, bS, bS, bS}; }

// The edge before column or row `edge` of the blocks of `q`. `p` is `q` itself unless that is 0.
template <bool vertical>
Strengths edge_strengths(const DecodedMb& p, const DecodedMb& q, int edge) {
  if (p.intra || q.intra) return all(edge == 0 && (vertical || (!p.field && !q.field)) ? 4 : 3);
  constexpr int across = vertical ? 1 : 4;
  constexpr int along = vertical ? 4 : 1;
  const int p_first = (edge + 3) % 4 * across;
  const int q_first = edge * across;
  if (p.one_motion && q.one_motion && (p.coded | q.coded) == 0) return all(inter_strength(p, 0, q, 0));
  Strengths bS;
  for (int i = 0; i < 4; ++i) bS[i] = inter_strength(p, p_first + i * along, q, q_first + i * along);
  return bS;
}

bool any(const Strengths& bS) { return std::bit_cast<uint32_t>(bS) != 0; }

template <class Sample>
class MacroblockFilter {
 public:
  MacroblockFilter(const Frame& frame, const Slice& slice, int colour_plane_id)
      : frame_(frame),
        sps_(*slice.sps),
        structure_(structure_of(slice)),
        first_plane_(colour_plane_id),
        mbs_(frame.macroblocks(structure_, colour_plane_id)) {}

  void filter(const MbPosition& at) {
    q_ = &mbs_[at.address];
    if (q_->disable_deblocking_filter_idc == 1) return;
    neighbours_.find(mbs_, at, q_->field, [&](const DecodedMb& mb) {
      return q_->disable_deblocking_filter_idc == 0 || mb.slice == q_->slice;
    });
    const Structure structure = at.mbaff && q_->field ? static_cast<Structure>(at.bottom) : structure_;
    const int row = at.mbaff && !q_->field ? 2 * at.y + at.bottom : at.y;
    for (int cIdx = 0; cIdx < sps_.components(); ++cIdx) {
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
  void filter_samples(const DecodedMb& p, int cIdx, const Edge<Sample>& edge, const Strengths& bS) const {
    const int qPav = (p.qp[cIdx] + q_->qp[cIdx] + 1) >> 1;
    filter_edge(edge, bS, probe::clip<probe::kH264, "indexA">(0, 51, qPav + q_->FilterOffsetA),
                probe::clip<probe::kH264, "indexB">(0, 51, qPav + q_->FilterOffsetB), sps_.BitDepth(cIdx),
                samples_[cIdx].width == 8);
  }

  // Filters each component that has the edge of a transform block where the luma edge is.
  template <bool vertical>
  void filter_block_edge(const DecodedMb& p, int edge) const {
    const Strengths bS = edge_strengths<vertical>(p, *q_, edge);
    if (!any(bS)) return;
    for (int cIdx = 0; cIdx < sps_.components(); ++cIdx) {
      const Plane<Sample>& s = samples_[cIdx];
      const int offset = edge * (vertical ? s.width : s.height) / 4;
      if (offset % (s.width == 16 && q_->transform_size_8x8_flag ? 8 : 4) != 0) continue;
      filter_samples(p, cIdx,
                     vertical ? Edge<Sample>{&s.at(offset, 0), 1, s.stride, s.height}
                              : Edge<Sample>{s.row(offset), s.stride, 1, s.width},
                     bS);
    }
  }

  template <bool vertical>
  void filter_internal_edges() const {
    if (!q_->intra && q_->one_motion && q_->coded == 0) return;
    const int step = q_->transform_size_8x8_flag && (vertical || sps_.chroma_format_idc != 2) ? 2 : 1;
    for (int edge = step; edge < 4; edge += step) filter_block_edge<vertical>(*q_, edge);
  }

  // Each macroblock of the pair to the left meets half the rows: every other one, or the upper or lower ones.
  void filter_mixed_left_edge() const {
    for (int half = 0; half < 2; ++half) {
      const DecodedMb& p = neighbours_.left_unit[half];
      Strengths bS = all(4);
      for (int i = 0; i < 4 && !p.intra && !q_->intra; ++i) {
        const int y = q_->field ? 8 * half + 2 * i : 4 * i + half;
        bS[i] = inter_strength(p, neighbours_.left(y).y / 4 * 4 + 3, *q_, y / 4 * 4);
      }
      for (int cIdx = 0; cIdx < sps_.components(); ++cIdx) {
        const Plane<Sample>& s = samples_[cIdx];
        const int lines = s.height / 2;
        filter_samples(
            p, cIdx, {s.row(q_->field ? half * lines : half), 1, q_->field ? s.stride : 2 * s.stride, lines},
            bS);
      }
    }
  }

  // A frame macroblock meets each field macroblock above it with its rows of that parity.
  void filter_top_edge_below_fields() const {
    for (int parity = 0; parity < 2; ++parity) {
      const DecodedMb& p = neighbours_.above_unit[parity];
      const Strengths bS = edge_strengths<false>(p, *q_, 0);
      for (int cIdx = 0; cIdx < sps_.components(); ++cIdx) {
        const Plane<Sample>& s = samples_[cIdx];
        filter_samples(p, cIdx, {s.row(parity), 2 * s.stride, 1, s.width}, bS);
      }
    }
  }

  const Frame& frame_;
  const Sps& sps_;
  Structure structure_;
  int first_plane_;
  const DecodedMb* mbs_;
  const DecodedMb* q_ = nullptr;  // the current macroblock
  Neighbours<DecodedMb> neighbours_;
  std::array<Plane<Sample>, 3> samples_;
};

}  // namespace

void deblock_picture(const Frame& frame, const Slice& slice) {
  with_sample_type(slice.sps->format(), [&]<class Sample>(Sample) {
    for (int plane = 0; plane < slice.sps->colour_planes(); ++plane) {
      MacroblockFilter<Sample> filter(frame, slice, plane);
      for (int address = 0, end = slice.PicSizeInMbs(); address < end; ++address)
        filter.filter({address, slice.sps->PicWidthInMbs(), slice.MbaffFrameFlag()});
    }
  });
}

}  // namespace bitexact::h264
