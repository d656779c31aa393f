#include "codec/hevc/decode/intra_prediction.h"

#include "codec/hevc/decode/block_size.h"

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
        edge_(edge) {}

  // 8.4.4.2.1. A stretch is available as a whole or not at all, but for constrained intra prediction.
  void build() {
    const int N = block_.width;
    const int below = std::min(N, plane_.height - block_.y - N);
    const int beyond = std::min(N, plane_.width - block_.x - N);
    const int unit = s_.pps.constrained_intra_pred_flag ? 4 : N;
    const auto stretches = [&](int first, int count) {
      for (int done = 0; done < count; done += unit) stretch(first + done, std::min(unit, count - done));
    };
    stretches(-N - below, below);
    stretches(-N, N);
    stretch(0, 1);
    stretches(1, N);
    stretches(N + 1, beyond);
    fill_up_to(2 * N + 1, filled_ == -2 * N ? 1 << (format_.bit_depth(cIdx_) - 1) : edge_[filled_ - 1]);
  }

 private:
  void stretch(int first, int count) {
    const int x = block_.x - 1 + std::max(first, 0);
    const int y = block_.y - 1 + std::max(-first, 0);
    const int shift_x = format_.shift_x(cIdx_);
    const int shift_y = format_.shift_y(cIdx_);
    if (!s_.place.available(block_.x << shift_x, block_.y << shift_y, x << shift_x, y << shift_y)) return;
    if (s_.pps.constrained_intra_pred_flag && !s_.picture.blocks.at(x << shift_x, y << shift_y).intra) return;
    const Sample* from = &plane_.at(x, y);
    fill_up_to(first, filled_ == -2 * block_.width ? *from : edge_[filled_ - 1]);
    if (first > 0)
      std::copy_n(from, count, &edge_[first]);
    else
      for (int i = 0; i < count; ++i) edge_[first + i] = from[-i * plane_.stride];
    filled_ = first + count;
  }

  void fill_up_to(int end, int value) { std::fill_n(edge_.line.data() + 64 + filled_, end - filled_, value); }

  const SliceContext& s_;
  const PictureFormat& format_;
  const Plane<Sample> plane_;
  const Rect& block_;
  int cIdx_;
  IntraEdge<Sample>& edge_;
  int filled_ = -2 * block_.width;  // the first place that has no value yet
};

}  // namespace

template <class Sample>
IntraPredictor<Sample>::IntraPredictor(const SliceContext& s, int cIdx, const Rect& block,
                                       bool cu_transquant_bypass_flag)
    : sps_(s.sps), cIdx_(cIdx), nTbS_(block.width), bypass_(cu_transquant_bypass_flag) {
  EdgeBuilder<Sample>(s, cIdx, block, edge_).build();
}

template <class Sample>
void IntraPredictor<Sample>::predict(int predModeIntra, const Plane<Sample>& to) const {
  const int bitDepth = sps_.BitDepth(cIdx_);
  const bool luma = cIdx_ == 0;
  const auto from = [&](const IntraEdge<Sample>& p) {
    with_block_size(nTbS_, [&](auto size) {
      constexpr int N = decltype(size)::value;
      const bool filter_boundary = luma && N < 32;
      const bool disableIntraBoundaryFilter = sps_.range.implicit_rdpcm_enabled_flag && bypass_;
      if (predModeIntra == INTRA_PLANAR) return predict_planar<N>(p, to);
      if (predModeIntra == INTRA_DC) return predict_dc<N>(p, filter_boundary, to);
      predict_angular<N>(p, predModeIntra, filter_boundary && !disableIntraBoundaryFilter, bitDepth, to);
    });
  };
  if (!sps_.range.intra_smoothing_disabled_flag && (luma || sps_.ChromaArrayType() == 3) &&
      smooths_edge(predModeIntra, nTbS_))
    from(smoothed(edge_, nTbS_, luma && sps_.strong_intra_smoothing_enabled_flag, bitDepth));
  else
    from(edge_);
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
