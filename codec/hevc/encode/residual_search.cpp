#include "codec/hevc/encode/residual_search.h"

#include <numeric>

#include "codec/hevc/decode/intra_prediction.h"
#include "codec/hevc/decode/quantisation.h"
#include "codec/hevc/decode/reconstruction.h"
#include "codec/hevc/encode/forward_transform.h"
#include "codec/hevc/syntax/residual_coding.h"

namespace bitexact::hevc {
namespace {

// The places of a block, in scan order.
const Coefficient* scan_of(const TransformBlock& block) {
  static const auto scans = [] {
    std::array<std::array<std::vector<Coefficient>, 3>, 4> all;
    for (int log2 = 2; log2 <= 5; ++log2)
      for (int scanIdx = 0; scanIdx < 3; ++scanIdx)
        for (int i = 0; i < 1 << (2 * log2); ++i)
          all[log2 - 2][scanIdx].push_back(coefficient_at({log2, 0, scanIdx}, i, 0));
    return all;
  }();
  return scans[block.log2TrafoSize - 2][block.scanIdx].data();
}

}  // namespace

void ResidualSearch::Levels::list_coefficients(std::span<const int32_t> values) {
  record.coefficients.clear();
  for (size_t i = values.size(); i-- > 0;)
    if (values[i] != 0) record.coefficients.emplace_back(scan[i]).level = values[i];
  record.residual_blocks[0].coefficients = static_cast<uint16_t>(record.coefficients.size());
}

ResidualSearch::ResidualSearch(const SliceContext& s, const Judge& judge, const Pricer& pricer,
                               const SyntaxState& state)
    : s_(s), judge_(judge), pricer_(pricer), state_(state), qps_(component_qps(s, s.sh.SliceQpY(s.pps), 0)) {
  for (const bool transform_skip_flag : {false, true})
    ways_[transform_skip_flag].record.residual_blocks = {{transform_skip_flag}};
}

bool ResidualSearch::code_tree(const CodingUnit& cu, int log2_leaf, Effort effort, CodingTree& tree) {
  const size_t blocks_before = tree.residual_blocks.size();
  code_node(cu, {0, 0, cu.log2CbSize}, log2_leaf, effort, tree);
  return tree.residual_blocks.size() > blocks_before;
}

TransformNode ResidualSearch::code_node(const CodingUnit& cu, TransformNode node, int log2_leaf,
                                        Effort effort, CodingTree& tree) {
  const size_t index = tree.transform_nodes.size();
  tree.transform_nodes.emplace_back();
  const int ChromaArrayType = s_.sps.ChromaArrayType();
  node.split_transform_flag = node.log2TrafoSize > log2_leaf;
  if (!node.split_transform_flag) {
    node.cbf_luma = code_block(cu, node, 0, 0, effort, tree);
    for (int cIdx = 1; cIdx < 3 && node.carries_chroma(ChromaArrayType); ++cIdx)
      for (int tIdx = 0; tIdx < (ChromaArrayType == 2 ? 2 : 1); ++tIdx)
        node.cbf_chroma[cIdx - 1][tIdx] = code_block(cu, node, cIdx, tIdx, effort, tree);
    return tree.transform_nodes[index] = node;
  }
  for (int blkIdx = 0; blkIdx < 4; ++blkIdx) {
    TransformNode child{node.dx, node.dy, static_cast<uint8_t>(node.log2TrafoSize - 1)};
    child.dx += (blkIdx & 1) << child.log2TrafoSize;
    child.dy += (blkIdx >> 1) << child.log2TrafoSize;
    child = code_node(cu, child, log2_leaf, effort, tree);
    for (int component = 0; component < 2; ++component) {
      const auto [upper, lower] = child.cbf_chroma[component];
      if (child.shares_chroma(ChromaArrayType))
        node.cbf_chroma[component] = {upper, lower};
      else if (upper || lower)
        node.cbf_chroma[component][0] = true;
    }
  }
  return tree.transform_nodes[index] = node;
}

bool ResidualSearch::code_block(const CodingUnit& cu, const TransformNode& node, int cIdx, int tIdx,
                                Effort effort, CodingTree& tree) {
  const Rect area = transform_block(judge_.source().format(), cu, node, cIdx, tIdx);
  if (cu.intra())
    predict_intra(s_, cIdx, area, cu.intra_mode(cIdx, node.dx, node.dy, s_.sps.ChromaArrayType()),
                  cu.cu_transquant_bypass_flag);
  choose(cu, node, cIdx, area, effort);
  const bool cbf = reconstruct(cu, cIdx, area);
  if (cbf) tree.append(best_->record);
  return cbf;
}

Cost ResidualSearch::choose(const CodingUnit& cu, const TransformNode& node, int cIdx, const Rect& area,
                            Effort effort) {
  alignas(64) std::array<int16_t, 32 * 32> residual;
  subtract(judge_.source(), judge_.current(), cIdx, area, residual.data());
  const int log2_size = floor_log2(area.width);
  const size_t count = area.width * area.height;
  const int mode = cu.intra() ? cu.intra_mode(cIdx, node.dx, node.dy, s_.sps.ChromaArrayType()) : 0;
  const Quantiser quantiser(judge_, qps_[cIdx], cu.intra(), effort);
  const auto attempt = [&](Levels& way) {
    const ResidualBlock& flags = way.record.residual_blocks[0];
    way.block = describe_block(s_.sps, s_.pps, cu, flags, log2_size, cIdx, mode);
    way.scan = scan_of(way.block);
    alignas(64) std::array<int32_t, 32 * 32> in_rows;
    exact_levels({cu, flags, {}, cIdx, log2_size, qps_[cIdx], mode}, s_.sps.BitDepth(cIdx), residual.data(),
                 in_rows.data());
    for (size_t i = 0; i < count; ++i) way.exact[i] = in_rows[(way.scan[i].y << log2_size) + way.scan[i].x];
    const auto price = [&](std::span<const int32_t> levels) -> Rate {
      if (levels.empty()) return 0;
      way.list_coefficients(levels);
      const Rate cbf = cu.intra() && cIdx == 0 ? 0 : kBit;  // about what a 1 takes more than a 0
      return cbf + pricer_.residual_coding(state_, cu, node, cIdx, way.record);
    };
    way.choice = quantiser.choose(std::span(way.exact).first(count), way.chosen, std::cref(price));
    return &way;
  };
  best_ = attempt(ways_[0]);
  if (s_.pps.transform_skip_enabled_flag && log2_size == 2 && best_->choice.end > 0 &&
      attempt(ways_[1])->choice.cost < best_->choice.cost)
    best_ = &ways_[1];
  return best_->choice.cost;
}

bool ResidualSearch::reconstruct(const CodingUnit& cu, int cIdx, const Rect& area) {
  if (best_->choice.end == 0) return false;
  if (best_->block.may_hide_sign) hide_signs({judge_, qps_[cIdx], cu.intra(), Effort::quick}, judge_, *best_);
  best_->list_coefficients(std::span(best_->chosen).first(best_->choice.end));
  // The intra mode bears only on tools that we leave off.
  const CodedBlock block{cu,   best_->record.residual_blocks[0], best_->record.coefficients,
                         cIdx, best_->block.log2TrafoSize,       qps_[cIdx],
                         0};
  add_coded_block(s_, block, area);
  return true;
}

// Where the parity of a sub-block must tell the sign of its first level and does not, the level that it costs
// least to change moves by one. The first and the last level stay in their places.
void ResidualSearch::hide_signs(const Quantiser& quantiser, const Judge& judge, Levels& levels) {
  std::array<int32_t, 32 * 32>& chosen = levels.chosen;
  for (int start = 0; start < static_cast<int>(levels.choice.end); start += 16) {
    int first = start;
    int last = start + 15;
    while (first < last && chosen[first] == 0) ++first;
    while (first < last && chosen[last] == 0) --last;
    if (last - first <= 3) continue;
    if ((std::accumulate(&chosen[first], &chosen[last], chosen[last]) % 2 != 0) == (chosen[first] < 0))
      continue;
    Shortlist<std::pair<int, int>> changes;
    for (int i = first; i <= last; ++i) {
      const int magnitude = std::abs(chosen[i]);
      const auto offer = [&](int changed, Rate rate) {
        const int level = levels.exact[i] < 0 ? -changed : changed;
        changes.offer({i, level},
                      quantiser.distortion_change(levels.exact[i], chosen[i], level) + judge.cost(rate));
      };
      const auto step_up_from = [](int from) { return from == 0 ? 3 * kBit : kBit; };
      offer(magnitude + 1, step_up_from(magnitude));
      if (magnitude > (i == first || i == last)) offer(magnitude - 1, -step_up_from(magnitude - 1));
    }
    chosen[changes.best().first] = changes.best().second;
  }
}

}  // namespace bitexact::hevc
