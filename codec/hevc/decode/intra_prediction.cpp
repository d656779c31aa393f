#include "codec/hevc/decode/intra_prediction.h"

#include <cstdlib>
#include <cstring>

#include "codec/hevc/kernels/block_size.h"

namespace bitexact::hevc {
namespace {

// Takes the edge stretch by stretch, from the bottom left, and fills the gaps as 8.4.4.2.2 does.
template <class Sample>
class EdgeBuilder {
 public:
  EdgeBuilder(const SliceContext& s, int cIdx, const Rect& block, IntraEdge<Sample>& edge)
      : s_(s),
        format_(s.picture.samples().format()),
        plane_(s.picture.samples().plane<Sample>(cIdx)),
        block_(block),
        cIdx_(cIdx),
        corner_(&edge[0]) {}

  // 8.4.4.2.1. A stretch is available as a whole or not at all, but for constrained intra prediction.
  void build() {
    with_block_size(block_.width, [&](auto size) { build<size>(); });
  }

 private:
  template <int N>
  [[gnu::flatten]] void build() {
    const int below = std::min(N, plane_.height - block_.y - N);
    const int beyond = std::min(N, plane_.width - block_.x - N);
    const auto stretches = [&](int first, int count) {
      if (count == N && !s_.pps.constrained_intra_pred_flag) return stretch(first, N);
      for (int done = 0; done < count; done += 4) short_stretch(first + done);
    };
    stretches(-N - below, below);
    stretches(-N, N);
    stretch(0, 1);
    stretches(1, N);
    stretches(N + 1, beyond);
    fill_up_to(2 * N + 1, filled_ == -2 * N ? 1 << (format_.bit_depth(cIdx_) - 1) : last_filled());
  }

  [[gnu::noinline]] void short_stretch(int first) { stretch(first, 4); }

  void stretch(int first, int count) {
    const int x = block_.x - 1 + std::max(first, 0);
    const int y = block_.y - 1 + std::max(-first, 0);
    const int shift_x = format_.shift_x(cIdx_);
    const int shift_y = format_.shift_y(cIdx_);
    if (!s_.place.available(block_.x << shift_x, block_.y << shift_y, x << shift_x, y << shift_y)) return;
    if (s_.pps.constrained_intra_pred_flag && !s_.picture.blocks.at(x << shift_x, y << shift_y).intra) return;
    const Sample* from = &plane_.at(x, y);
    fill_up_to(first, filled_ == -2 * block_.width ? *from : last_filled());
    if (first > 0)
      std::memcpy(corner_ + first, from, count * sizeof(Sample));
    else
      for (int i = 0; i < count; ++i) corner_[first + i] = from[-i * plane_.stride];
    filled_ = first + count;
  }

  int last_filled() const { return corner_[filled_ - 1]; }
  void fill_up_to(int end, int value) {
    if (end > filled_) std::fill_n(corner_ + filled_, end - filled_, static_cast<Sample>(value));
  }

  const SliceContext& s_;
  const PictureFormat& format_;
  const Plane<Sample> plane_;
  const Rect& block_;
  int cIdx_;
  Sample* corner_;
  int filled_ = -2 * block_.width;  // the first place that has no value yet
};

// 8.4.4.2.3: filterFlag
bool smooths_edge(int predModeIntra, int nTbS) {
  if (predModeIntra == INTRA_DC || nTbS == 4) return false;
  const int minDistVerHor =
      std::min(std::abs(predModeIntra - kIntraVertical), std::abs(predModeIntra - kIntraHorizontal));
  const int threshold = nTbS == 8 ? 7 : nTbS == 16 ? 1 : 0;  // Table 8-4
  return minDistVerHor > probe::Table<probe::kHevc, "intraHorVerDistThres", "8x8|16x16|32x32">::read(
                             probe::kUnsigned, threshold, nTbS / 16);
}

// 8.4.4.2.3 for a block of 32x32. Returns biIntFlag, and does nothing unless it is 1.
template <class Sample>
bool smooth_strongly(const IntraEdge<Sample>& p, int bitDepth, IntraEdge<Sample>& pF) {
  for (const int side : {-1, 1})
    if (std::abs(p[0] + p[side * 64] - 2 * p[side * 32]) >= 1 << (bitDepth - 5)) return false;
  probe::Modes<probe::kHevc, "strong intra smoothing", "8 bits|deep">::reach(bitDepth > 8);
  for (const int side : {-1, 1})
    for (int i = 0; i <= 64; ++i)
      pF[side * i] = static_cast<Sample>(((64 - i) * p[0] + i * p[side * 64] + 32) >> 6);
  return true;
}

// 8.4.4.2.5
template <int N, class Sample>
void predict_dc(const IntraEdge<Sample>& p, bool filter_boundary, const Plane<Sample> to) {
  int sum = N;
  for (int i = 1; i <= N; ++i) sum += p[i] + p[i - N - 1];
  const int dcVal = sum >> (floor_log2(N) + 1);
  for (int y = 0; y < N; ++y) std::fill_n(to.row(y), N, static_cast<Sample>(dcVal));
  if (!filter_boundary) return;
  to.at(0, 0) = static_cast<Sample>((p.left(0) + 2 * dcVal + p.above(0) + 2) >> 2);
  for (int i = 1; i < N; ++i) {
    to.at(i, 0) = static_cast<Sample>((p.above(i) + 3 * dcVal + 2) >> 2);
    to.at(0, i) = static_cast<Sample>((p.left(i) + 3 * dcVal + 2) >> 2);
  }
}

// 8.4.4.2.6: the first column of the vertical mode, or the first row of the horizontal one.
template <class Sample>
void filter_boundary_along(const IntraEdge<Sample>& p, bool vertical, int bitDepth, const Plane<Sample> to) {
  const int side = vertical ? 1 : -1;
  for (int i = 0; i < to.width; ++i)
    to.data[i * (vertical ? to.stride : 1)] =
        static_cast<Sample>(probe::clip_sample<probe::kHevc, "the filtered edge of an intra block">(
            p[side] + ((p[-side * (i + 1)] - p[0]) >> 1), (1 << bitDepth) - 1));
}

}  // namespace

template <class Sample>
IntraPredictor<Sample>::IntraPredictor(const SliceContext& s, int cIdx, const Rect& block,
                                       bool cu_transquant_bypass_flag)
    : sps_(s.sps),
      kernels_(s.picture.kernels->of<Sample>()),
      cIdx_(cIdx),
      nTbS_(block.width),
      bypass_(cu_transquant_bypass_flag) {
  EdgeBuilder<Sample>(s, cIdx, block, edge_).build();
}

template <class Sample>
void IntraPredictor<Sample>::predict_from(const IntraEdge<Sample>& p, int predModeIntra,
                                          const Plane<Sample>& to) const {
  const bool filter_boundary = cIdx_ == 0 && nTbS_ < 32;
  if (predModeIntra == INTRA_PLANAR) return kernels_.predict_planar(p, to);
  if (predModeIntra == INTRA_DC)
    return with_block_size(nTbS_, [&](auto size) { predict_dc<size>(p, filter_boundary, to); });
  kernels_.predict_angular(p, predModeIntra, to);
  const bool disableIntraBoundaryFilter = sps_.range.implicit_rdpcm_enabled_flag && bypass_;
  if ((predModeIntra == kIntraVertical || predModeIntra == kIntraHorizontal) && filter_boundary &&
      !disableIntraBoundaryFilter)
    filter_boundary_along(p, predModeIntra == kIntraVertical, sps_.BitDepth(cIdx_), to);
}

template <class Sample>
void IntraPredictor<Sample>::predict(int predModeIntra, const Plane<Sample>& to) const {
  if (sps_.range.intra_smoothing_disabled_flag || (cIdx_ > 0 && sps_.ChromaArrayType() != 3) ||
      !smooths_edge(predModeIntra, nTbS_))
    return predict_from(edge_, predModeIntra, to);
  IntraEdge<Sample> pF;
  const bool may_be_strong = cIdx_ == 0 && nTbS_ == 32 && sps_.strong_intra_smoothing_enabled_flag;
  if (!may_be_strong || !smooth_strongly(edge_, sps_.BitDepth(0), pF)) kernels_.smooth_edge(edge_, nTbS_, pF);
  predict_from(pF, predModeIntra, to);
}

template class IntraPredictor<uint8_t>;
template class IntraPredictor<uint16_t>;

void predict_intra(const SliceContext& s, int cIdx, const Rect& block, int predModeIntra,
                   bool cu_transquant_bypass_flag) {
  Picture& picture = s.picture.samples();
  with_sample_type(picture.format(), [&]<class Sample>(Sample) {
    IntraPredictor<Sample>(s, cIdx, block, cu_transquant_bypass_flag)
        .predict(predModeIntra, picture.plane<Sample>(cIdx).window(block));
  });
}

}  // namespace bitexact::hevc
