#include "codec/hevc/decode/reconstruction.h"

#include "codec/hevc/decode/edges.h"
#include "codec/hevc/decode/inter_prediction.h"
#include "codec/hevc/decode/intra_prediction.h"
#include "codec/hevc/decode/motion.h"
#include "codec/hevc/decode/quantisation.h"
#include "codec/hevc/decode/residual.h"

namespace bitexact::hevc {
namespace {

class Reconstruction {
 public:
  Reconstruction(const SliceContext& s, const CodingTree& tree)
      : s_(s), tree_(tree), samples_(s.picture.samples()), format_(samples_.format()), edges_(s) {}

  void coding_unit(const CodingUnit& cu, int QpY) {
    const Rect area = cu.area();
    const bool unfiltered =
        cu.cu_transquant_bypass_flag || (cu.pcm_flag && s_.sps.pcm_loop_filter_disabled_flag);
    s_.picture.blocks.fill(area, {static_cast<int8_t>(QpY), cu.intra(), unfiltered});
    if (unfiltered) s_.picture.ctbs[s_.place.CtbAddrInRs].has_unfiltered_blocks = true;
    if (cu.intra())
      store_motion(s_, area, {});
    else
      prediction_units(cu);
    if (cu.rqt_root_cbf) {
      qp_ = component_qps(s_, QpY, cu.chroma_qp_offset);
      for_each_transform_block(format_, tree_, at_, cu,
                               [&](const TransformSquare& square) { block(cu, square); });
    } else if (cu.pcm_flag) {
      pcm_samples(cu);
      edges_.all_sides(area);
    }
  }

 private:
  // 8.5.2
  void prediction_units(const CodingUnit& cu) {
    for (int partIdx = 0; partIdx < cu.partitions(); ++partIdx) {
      const Rect block = cu.partition(partIdx);
      const Motion motion = derive_motion(s_, cu, partIdx);
      edges_.prediction_block(block, motion);
      store_motion(s_, block, motion);
      predict_inter(s_, block, motion, format_.planes());
    }
  }

  // 8.4.1
  void pcm_samples(const CodingUnit& cu) {
    with_sample_type(format_, [&]<class Sample>(Sample) {
      for (int cIdx = 0; cIdx < format_.planes(); ++cIdx) {
        const Plane<Sample> to = samples_.plane<Sample>(cIdx).window(format_.in_plane(cIdx, cu.area()));
        const int shift = s_.sps.BitDepth(cIdx) - s_.sps.PcmBitDepth(cIdx);
        for (int y = 0; y < to.height; ++y)
          for (int x = 0; x < to.width; ++x)
            to.at(x, y) = static_cast<Sample>(tree_.pcm_samples[at_.pcm_sample++] << shift);
      }
    });
  }

  // 8.4.4.1 and 8.5.4
  void block(const CodingUnit& cu, const TransformSquare& square) {
    const auto& [node, cIdx, area, predModeIntra, residual, levels] = square;
    if (cIdx == 0 && (cu.intra() || node.cbf_luma)) edges_.all_sides(area);
    if (cu.intra()) predict_intra(s_, cIdx, area, predModeIntra, cu.cu_transquant_bypass_flag);
    if (s_.pps.range.cross_component_prediction_enabled_flag) return add_across_components(cu, square);
    if (residual != nullptr) add_coded_block(s_, coded_block(cu, square), area);
  }

  CodedBlock coded_block(const CodingUnit& cu, const TransformSquare& square) const {
    return {cu,
            *square.residual,
            square.levels,
            square.cIdx,
            floor_log2(square.area.width),
            qp_[square.cIdx],
            square.predModeIntra};
  }

  // Keeps the luma residual for 8.6.6.
  void add_across_components(const CodingUnit& cu, const TransformSquare& square) {
    const int ResScaleVal = square.ResScaleVal();
    const int nTbS = square.area.width;
    if (square.residual == nullptr && ResScaleVal == 0) return;
    Residual& r = square.cIdx == 0 ? luma_residual_ : chroma_residual_;
    if (square.residual != nullptr)
      decode_residual(s_, coded_block(cu, square), r);
    else
      std::fill_n(r.begin(), nTbS * nTbS, 0);
    if (ResScaleVal != 0) predict_across_components(s_, ResScaleVal, nTbS, luma_residual_, r);
    add_residual(samples_, square.cIdx, square.area, r);
  }

  const SliceContext& s_;
  const CodingTree& tree_;
  Picture& samples_;
  const PictureFormat format_;
  EdgeMarker edges_;
  TreeCursor at_;
  std::array<int, 3> qp_{};
  alignas(64) Residual luma_residual_;
  alignas(64) Residual chroma_residual_;
};

}  // namespace

int reconstruct(const SliceContext& s, const CodingTree& tree, int previous_QpY) {
  Reconstruction reconstruction(s, tree);
  QpPredictor qp(s, previous_QpY);
  for (const CodingUnit& cu : tree.coding_units) reconstruction.coding_unit(cu, qp.next(cu));
  return qp.last();
}

}  // namespace bitexact::hevc
