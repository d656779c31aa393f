#include <map>

#include "codec/hevc/decode/decoder.h"
#include "codec/hevc/decode/reconstruction.h"
#include "codec/hevc/syntax/parser.h"
#include "conformance/diagnose/coded_picture.h"

namespace bitexact::hevc {
namespace {

using DecodingOrders = std::map<const Picture*, int64_t>;

// Lists the blocks of a CTU that has just been decoded.
class BlockLister {
 public:
  BlockLister(const SliceContext& s, const CodingTree& tree, const DecodingOrders& orders,
              std::vector<Block>& blocks)
      : s_(s), tree_(tree), format_(s.sps.format()), orders_(orders), blocks_(blocks) {}

  void coding_unit(const CodingUnit& cu) {
    if (cu.rqt_root_cbf)
      return for_each_transform_block(format_, tree_, at_, cu,
                                      [&](const TransformSquare& square) { add(cu, square); });
    const TransformNode none;
    for (int cIdx = 0; cIdx < format_.planes(); ++cIdx)
      add(cu, {none, cIdx, format_.in_plane(cIdx, cu.area())});
  }

 private:
  // One block for each prediction block that the transform block meets.
  void add(const CodingUnit& cu, const TransformSquare& square) {
    const auto& [node, cIdx, transform, predModeIntra, residual, levels] = square;
    const int mode = cu.intra() && !cu.pcm_flag ? predModeIntra : -1;
    for (int partIdx = 0; partIdx < (cu.intra() ? 1 : cu.partitions()); ++partIdx) {
      const Rect predicted = cu.intra() ? transform : format_.in_plane(cIdx, cu.partition(partIdx));
      const Rect area = overlap(predicted, transform);
      if (area.width <= 0 || area.height <= 0) continue;
      BlockTools& tools = new_block(cu, cIdx, area).tools;
      tools.add(cu.pcm_flag  ? "pcm"
                : cu.intra() ? "intra"
                             : "inter",
                fmt::format("{}x{} {} block", predicted.width, predicted.height,
                            cu.pcm_flag  ? "PCM"
                            : cu.intra() ? "intra"
                                         : "inter"));
      if (mode >= 0) tools.say(fmt::format("mode {}", mode));
      if (mode >= 0 && s_.pps.constrained_intra_pred_flag) tools.add("constrained-intra");
      if (!cu.intra()) describe_motion(cu, partIdx, tools);
      if (residual != nullptr) describe_residual(cu, *residual, transform.width, mode, tools);
      if (square.ResScaleVal() != 0)
        tools.add("cross-component", "cross-component prediction");
      else if (residual == nullptr && !cu.pcm_flag)
        tools.say("no residual");
      if (residual != nullptr && cIdx > 0 && cu.chroma_qp_offset != 0)
        tools.add("chroma-qp-offset-lists", "chroma QP offset");
      if (cu.cu_transquant_bypass_flag) tools.add("lossless");
      if (s_.sps.range.extended_precision_processing_flag) tools.add("extended-precision");
      tools.say(fmt::format("QP {}", s_.picture.blocks.at(cu.x0, cu.y0).QpY));
    }
  }

  Block& new_block(const CodingUnit& cu, int cIdx, const Rect& area) {
    const Rect plane = format_.in_plane(cIdx, format_.area());
    // 8.7.2: edges lie on a grid of 8 samples in each plane.
    const auto reach = [&](int edge, int size) {
      return edge % 8 != 0 || edge % size == 0 ? 0 : cIdx == 0 ? 3 : 1;
    };
    Block& block = blocks_.emplace_back();
    block.cIdx = cIdx;
    block.area = area;
    block.rim = {reach(area.x, plane.width), reach(area.x + area.width, plane.width),
                 reach(area.y, plane.height), reach(area.y + area.height, plane.height)};
    block.unit = s_.place.CtbAddrInRs;
    block.place = fmt::format("in the {0}x{0} coding unit at ({1}, {2}), CTU {3}", cu.area().width, cu.x0,
                              cu.y0, block.unit);
    const SaoParameters& sao = s_.picture.ctbs[block.unit].sao[cIdx];
    if (sao.SaoTypeIdx == kSaoOff) return block;
    // 7.4.9.3.2
    const int scale =
        cIdx == 0 ? s_.pps.range.log2_sao_offset_scale_luma : s_.pps.range.log2_sao_offset_scale_chroma;
    block.sao_range = 2 << (std::min(format_.bit_depth(cIdx), 10) - 5 + scale);
    block.sao_edge = sao.SaoTypeIdx == kSaoEdge;
    block.filters = sao.SaoTypeIdx == kSaoBand ? fmt::format("SAO band {}", sao.sao_band_position)
                                               : fmt::format("SAO edge class {}", sao.SaoEoClass);
    return block;
  }

  void describe_motion(const CodingUnit& cu, int partIdx, BlockTools& tools) const {
    if (cu.part_mode >= PART_2NxnU) tools.add("amp", "asymmetric");
    const PredictionUnit& pu = cu.prediction_units[partIdx];
    if (cu.CuPredMode == MODE_SKIP) tools.add("skip", "skipped");
    if (pu.merge_flag) tools.add("merge", fmt::format("merge candidate {}", pu.merge_idx));
    const Rect area = cu.partition(partIdx);
    const Motion& motion = s_.picture.motion.at(area.x + area.width - 1, area.y + area.height - 1);
    bool long_term = false;
    for (int X = 0; X < 2; ++X) {
      if (!motion.uses(X)) continue;
      const RefPicture& reference = s_.references.list[X][motion.ref_idx[X]];
      tools.add_motion(X, motion.ref_idx[X], motion.mv[X].x, motion.mv[X].y,
                       orders_.at(reference.picture->samples.get()));
      long_term = long_term || reference.long_term();
    }
    if (long_term) tools.add("long-term", "long-term reference");
    if (s_.sh.weighted(s_.pps)) tools.add("weighted-prediction");
  }

  // 8.6.2
  void describe_residual(const CodingUnit& cu, const ResidualBlock& residual, int size, int mode,
                         BlockTools& tools) const {
    const SpsRangeExtension& range = s_.sps.range;
    const bool untransformed = cu.cu_transquant_bypass_flag || residual.transform_skip_flag;
    if (!cu.intra()) tools.say(fmt::format("{0}x{0} residual", size));
    if (residual.transform_skip_flag) tools.add("transform-skip");
    if (residual.explicit_rdpcm_flag) tools.add("explicit-rdpcm", "explicit RDPCM");
    if (untransformed && range.implicit_rdpcm_enabled_flag &&
        (mode == kIntraHorizontal || mode == kIntraVertical))
      tools.add("implicit-rdpcm", "implicit RDPCM");
    if (untransformed && range.transform_skip_rotation_enabled_flag && size == 4 && cu.intra())
      tools.add("residual-rotation");
    if (s_.sps.scaling_list_enabled_flag && !cu.cu_transquant_bypass_flag && !(untransformed && size > 4))
      tools.add("scaling-lists");
  }

  const SliceContext& s_;
  const CodingTree& tree_;
  const PictureFormat format_;
  const DecodingOrders& orders_;
  std::vector<Block>& blocks_;
  TreeCursor at_;
};

// Stands between the parser and the decoder.
class Recorder final : public Listener {
 public:
  Recorder(Diagnostics& diagnostics, Inspector& inspector)
      : decoder_(diagnostics, [](const OutputPicture&) {}), inspector_(inspector) {}

  void other(const NalUnitHeader& header, const NalUnit& nal) override { decoder_.other(header, nal); }

  void begin_slice_segment(const SliceSegment& segment) override {
    decoder_.begin_slice_segment(segment);
    if (!segment.header.first_slice_segment_in_pic_flag) return;
    picture_ = {};
    picture_.number = picture_.frame_order = pictures_++;
    picture_.samples = decoder_.current_picture();
    orders_[picture_.samples] = picture_.number;
    wanted_ = picture_.samples != nullptr && inspector_.wants(picture_.number);
    ctbs_left_ = segment.sps().PicSizeInCtbsY();
  }

  void coding_tree_unit(const CodingTreeUnit& ctu) override {
    decoder_.coding_tree_unit(ctu);
    if (!wanted_) return;
    const SliceContext s = decoder_.context(ctu.place);
    picture_.deblocked = picture_.deblocked || !s.sh.slice_deblocking_filter_disabled_flag;
    BlockLister lister(s, ctu.tree, orders_, picture_.blocks);
    for (const CodingUnit& cu : ctu.tree.coding_units) lister.coding_unit(cu);
    if (--ctbs_left_ == 0) picture_.unfiltered = copy_of(*picture_.samples);
  }

  void end_slice_segment(std::optional<size_t> cabac_zero_words) override {
    decoder_.end_slice_segment(cabac_zero_words);
    if (picture_.unfiltered) inspector_.inspect(picture_);
  }

 private:
  Decoder decoder_;
  Inspector& inspector_;
  CodedPicture picture_;
  DecodingOrders orders_;
  int64_t pictures_ = 0;
  int ctbs_left_ = 0;
  bool wanted_ = false;
};

}  // namespace
}  // namespace bitexact::hevc

void bitexact::inspect_hevc(NalSource& source, const Limits& limits, Inspector& inspector) {
  Diagnostics diagnostics;
  diagnostics.limits = limits;
  hevc::Recorder recorder(diagnostics, inspector);
  hevc::parse(source, diagnostics, recorder);
}
