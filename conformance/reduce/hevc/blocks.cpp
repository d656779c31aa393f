#include "conformance/reduce/hevc/blocks.h"

#include <algorithm>
#include <span>

#include "codec/hevc/syntax/coding_unit.h"

namespace bitexact::hevc {
namespace {

struct Block {
  int cIdx;
  int tIdx;  // 1 for the lower square of 4:2:2
  int dx;    // of its transform unit
  int dy;
  ResidualBlock flags;
  std::vector<Coefficient> levels;
};

// A coding unit with all that belongs to it.
struct Unit {
  CodingUnit cu;
  std::vector<TransformNode> nodes{};
  std::vector<Block> blocks{};
  std::vector<uint16_t> pcm_samples{};
  bool taken = false;
};

template <class T>
std::vector<T> next_items(const std::vector<T>& list, size_t& index, size_t count) {
  const std::span<const T> items = std::span(list).subspan(std::exchange(index, index + count), count);
  return {items.begin(), items.end()};
}

int pcm_sample_count(const Sps& sps, const CodingUnit& cu, int cIdx) {
  const Rect block = sps.format().in_plane(cIdx, cu.area());
  return cIdx < sps.format().planes() ? block.width * block.height : 0;
}

std::vector<Unit> units_of(const CodingTree& tree, const Sps& sps) {
  std::vector<Unit> units;
  TreeCursor at;
  for (const CodingUnit& cu : tree.coding_units) {
    Unit& unit = units.emplace_back(Unit{cu});
    if (cu.pcm_flag)
      unit.pcm_samples = next_items(tree.pcm_samples, at.pcm_sample,
                                    pcm_sample_count(sps, cu, 0) + 2 * pcm_sample_count(sps, cu, 1));
    for (int open = cu.rqt_root_cbf; open > 0;) {
      const TransformNode& node = unit.nodes.emplace_back(tree.transform_nodes[at.transform_node++]);
      open += node.split_transform_flag ? 3 : -1;
      if (node.split_transform_flag) continue;
      const auto add = [&](int cIdx, int tIdx) {
        const ResidualBlock& flags = tree.residual_blocks[at.residual_block++];
        unit.blocks.push_back({cIdx, tIdx, node.dx, node.dy, flags,
                               next_items(tree.coefficients, at.coefficient, flags.coefficients)});
      };
      if (node.cbf_luma) add(0, 0);
      for (int i = 0; i < 4 && node.carries_chroma(sps.ChromaArrayType()); ++i)
        if (node.cbf_chroma[i / 2][i % 2]) add(1 + i / 2, i % 2);
    }
  }
  return units;
}

// 7.3.8.11: a hidden sign follows from the sum of its sub-block's levels, which are in coding order.
void hide_signs(std::vector<Coefficient>& levels) {
  for (auto first = levels.begin(); first != levels.end();) {
    int sumAbsLevel = 0;
    auto end = first;
    for (; end != levels.end() && end->scan_position >> 4 == first->scan_position >> 4; ++end)
      sumAbsLevel += std::abs(end->level);
    Coefficient& hidden = end[-1];
    if (first->scan_position - hidden.scan_position > 3)
      hidden.level = std::abs(hidden.level) * (sumAbsLevel % 2 == 1 ? -1 : 1);
    first = end;
  }
}

class TreeEditor {
 public:
  TreeEditor(Edit& edit, const SliceSegment& segment, CodingTree& tree)
      : edit_(edit), sps_(segment.sps()), pps_(segment.pps()), sh_(segment.header.slice), tree_(tree) {}

  // Where all of a square's coding units are taken, one stands for them.
  void quadtree(std::span<Unit> units, int x0, int y0, int log2CbSize) {
    const int size = 1 << log2CbSize;
    const bool whole =
        x0 + size <= sps_.pic_width_in_luma_samples && y0 + size <= sps_.pic_height_in_luma_samples;
    if (whole && std::ranges::all_of(units, &Unit::taken)) return coding_unit(plain_unit(log2CbSize));
    if (units[0].cu.log2CbSize == log2CbSize) return coding_unit(std::move(units[0]));
    for_each_quarter(sps_, x0, y0, log2CbSize, [&](int x, int y) {
      const auto count = std::ranges::count_if(
          units, [&](const Unit& unit) { return (((unit.cu.x0 ^ x) | (unit.cu.y0 ^ y)) & size / 2) == 0; });
      quadtree(units.first(count), x, y, log2CbSize - 1);
      units = units.subspan(count);
    });
  }

 private:
  Unit plain_unit(int log2CbSize) const {
    CodingUnit cu;
    cu.log2CbSize = static_cast<uint8_t>(log2CbSize);
    cu.CuPredMode = sh_.slice_type == kSliceI ? MODE_INTRA : MODE_SKIP;
    cu.prediction_units[0].merge_flag = !cu.intra();
    set_plain_modes(cu);
    return {cu};
  }

  static void set_plain_modes(CodingUnit& cu) {
    cu.IntraPredModeY.fill(INTRA_DC);
    cu.intra_chroma_pred_mode.fill(4);
  }

  void coding_unit(Unit unit) {
    if (unit.cu.pcm_flag ? !sps_.pcm_enabled_flag : !unit.cu.intra() && sh_.slice_type == kSliceI)
      unit = plain_unit(unit.cu.log2CbSize);
    CodingUnit& cu = unit.cu;
    cu.cu_transquant_bypass_flag &= pps_.transquant_bypass_enabled_flag;
    const int most = 25 + sps_.QpBdOffset(0) / 2;
    cu.CuQpDeltaVal = static_cast<int8_t>(clip3(-most - 1, most, int{cu.CuQpDeltaVal}));
    if (cu.part_mode != PART_2Nx2N && edit_.drops("partitions")) cu.part_mode = PART_2Nx2N;
    if (cu.pcm_flag) {
      pcm_samples(unit);
    } else {
      cu.intra() ? intra_prediction(cu) : inter_prediction(cu);
      residual(unit);
    }
    tree_.coding_units.push_back(cu);
  }

  void pcm_samples(const Unit& unit) {
    size_t next = 0;
    for (int cIdx = 0; cIdx < 3; ++cIdx)
      for (int i = pcm_sample_count(sps_, unit.cu, cIdx); i > 0; --i)
        tree_.pcm_samples.push_back(unit.pcm_samples[next++ % unit.pcm_samples.size()] &
                                    ((1 << sps_.PcmBitDepth(cIdx)) - 1));
  }

  void intra_prediction(CodingUnit& cu) {
    const bool own_chroma_mode = sps_.ChromaArrayType() != 0 && cu.intra_chroma_pred_mode[0] != 4;
    const bool directed = std::any_of(cu.IntraPredModeY.begin(), cu.IntraPredModeY.begin() + cu.partitions(),
                                      [](int mode) { return mode != INTRA_DC; });
    if ((directed || own_chroma_mode) && edit_.drops("intra-modes")) set_plain_modes(cu);
  }

  void inter_prediction(CodingUnit& cu) {
    if (cu.part_mode >= PART_2NxnU && !sps_.amp_enabled_flag)
      cu.part_mode = cu.part_mode < PART_nLx2N ? PART_2NxN : PART_Nx2N;
    for (PredictionUnit& pu : std::span(cu.prediction_units).first(cu.partitions())) {
      pu.merge_idx = static_cast<uint8_t>(std::min<int>(pu.merge_idx, sh_.MaxNumMergeCand() - 1));
      if (pu.merge_idx > 0 && edit_.drops("merge-candidates")) pu.merge_idx = 0;
      if (pu.merge_flag) continue;
      if (sh_.slice_type == kSliceP && std::exchange(pu.inter_pred_idc, PRED_L0) == PRED_L1)
        pu.mvd[0] = pu.mvd[1];
      for (int X = 0; X < 2; ++X) {
        pu.ref_idx[X] = static_cast<uint8_t>(std::min<int>(pu.ref_idx[X], sh_.num_ref_idx_active_minus1[X]));
        const bool absent =
            !pu.uses_list(X) || (X == 1 && sh_.mvd_l1_zero_flag && pu.inter_pred_idc == PRED_BI);
        if (absent || (pu.mvd[X] != MotionVector{} && edit_.drops("motion"))) pu.mvd[X] = {};
      }
    }
  }

  void residual(Unit& unit) {
    for (Block& block : unit.blocks) {
      if (edit_.drops(block.cIdx == 0 ? "luma-residual" : "chroma-residual")) block.levels.clear();
      for (Coefficient& coefficient : block.levels) coefficient.level = edit_.level(coefficient.level);
    }
    const size_t nodes = tree_.transform_nodes.size();
    const size_t blocks = tree_.residual_blocks.size();
    transform_tree(unit, 0, 0, unit.cu.log2CbSize);
    CodingUnit& cu = unit.cu;
    cu.rqt_root_cbf = cu.intra() || tree_.residual_blocks.size() > blocks;
    if (cu.rqt_root_cbf) return;
    tree_.transform_nodes.resize(nodes);
    if (cu.part_mode == PART_2Nx2N && cu.prediction_units[0].merge_flag) cu.CuPredMode = MODE_SKIP;
  }

  // The tree has room for all its nodes, so that references to them last.
  TransformNode& transform_tree(const Unit& unit, int dx, int dy, int log2TrafoSize) {
    TransformNode& node = tree_.transform_nodes.emplace_back(TransformNode{
        static_cast<uint8_t>(dx), static_cast<uint8_t>(dy), static_cast<uint8_t>(log2TrafoSize)});
    const auto found = std::ranges::find_if(unit.nodes, [&](const TransformNode& n) {
      return n.dx == dx && n.dy == dy && n.log2TrafoSize == log2TrafoSize;
    });
    const TransformNode source = found != unit.nodes.end() ? *found : node;
    const Range split = transform_split_range(sps_, unit.cu, log2TrafoSize);
    node.split_transform_flag =
        split.min == 1 || (split.max == 1 && source.split_transform_flag && !edit_.drops("transform-split"));
    if (!node.split_transform_flag) {
      transform_unit(unit, source, node);
      return node;
    }
    const int half = 1 << (log2TrafoSize - 1);
    for (int blkIdx = 0; blkIdx < 4; ++blkIdx) {
      const TransformNode& child =
          transform_tree(unit, dx + half * (blkIdx & 1), dy + half * (blkIdx >> 1), log2TrafoSize - 1);
      if (child.shares_chroma(sps_.ChromaArrayType()))
        node.cbf_chroma = child.cbf_chroma;
      else
        for (int i = 0; i < 4; ++i) node.cbf_chroma[i / 2][0] |= child.cbf_chroma[i / 2][i % 2];
    }
    return node;
  }

  void transform_unit(const Unit& unit, const TransformNode& source, TransformNode& node) {
    const CodingUnit& cu = unit.cu;
    const int ChromaArrayType = sps_.ChromaArrayType();
    node.cbf_luma = residual_block(unit, node, 0, 0);
    if (!node.carries_chroma(ChromaArrayType)) return;
    if (pps_.range.cross_component_prediction_enabled_flag && node.cbf_luma &&
        (!cu.intra() || cu.intra_chroma_pred_mode[cu.intra_partition(node.dx, node.dy)] == 4))
      node.ResScaleVal = source.ResScaleVal;
    for (int cIdx = 1; cIdx < 3; ++cIdx)
      for (int tIdx = 0; tIdx < (ChromaArrayType == 2 ? 2 : 1); ++tIdx)
        node.cbf_chroma[cIdx - 1][tIdx] = residual_block(unit, node, cIdx, tIdx);
  }

  // Takes the levels of the first block that lay in the node's area. Returns whether there are any.
  bool residual_block(const Unit& unit, const TransformNode& node, int cIdx, int tIdx) {
    const CodingUnit& cu = unit.cu;
    const int ChromaArrayType = sps_.ChromaArrayType();
    const int log2_area = node.log2TrafoSize + (cIdx > 0 && node.shares_chroma(ChromaArrayType));
    const auto source = std::ranges::find_if(unit.blocks, [&](const Block& b) {
      return b.cIdx == cIdx && b.tIdx == tIdx && ((b.dx ^ node.dx) | (b.dy ^ node.dy)) >> log2_area == 0;
    });
    if (source == unit.blocks.end()) return false;
    const int log2 = cIdx == 0 ? node.log2TrafoSize : node.log2TrafoSizeC(ChromaArrayType);
    ResidualBlock flags = source->flags;
    flags.transform_skip_flag &= pps_.transform_skip_enabled_flag && !cu.cu_transquant_bypass_flag &&
                                 log2 <= pps_.range.log2_max_transform_skip_block_size_minus2 + 2;
    flags.explicit_rdpcm_flag &=
        sps_.range.explicit_rdpcm_enabled_flag && (flags.transform_skip_flag || cu.cu_transquant_bypass_flag);
    const int predModeIntra = cu.intra() ? cu.intra_mode(cIdx, node.dx, node.dy, ChromaArrayType) : 0;
    const std::vector<Coefficient> levels =
        scanned(describe_block(sps_, pps_, cu, flags, log2, cIdx, predModeIntra), source->levels);
    if (levels.empty()) return false;
    flags.coefficients = static_cast<uint16_t>(levels.size());
    tree_.residual_blocks.push_back(flags);
    tree_.coefficients.insert(tree_.coefficients.end(), levels.begin(), levels.end());
    return true;
  }

  // The block's size and scan may have changed.
  std::vector<Coefficient> scanned(const TransformBlock& b, std::vector<Coefficient> levels) const {
    std::erase_if(levels,
                  [&](const Coefficient& c) { return c.level == 0 || (c.x | c.y) >> b.log2TrafoSize != 0; });
    const int limit = 1 << sps_.log2TransformRange(b.cIdx);
    for (Coefficient& c : levels) {
      c.level = clip3(-limit, limit - 1, c.level);
      c.scan_position =
          static_cast<uint16_t>(16 * kScanOrder[b.log2TrafoSize - 2][b.scanIdx].place[c.y >> 2][c.x >> 2] +
                                kScanOrder[2][b.scanIdx].place[c.y & 3][c.x & 3]);
    }
    std::ranges::sort(levels, std::greater(), &Coefficient::scan_position);
    if (b.may_hide_sign) hide_signs(levels);
    return levels;
  }

  Edit& edit_;
  const Sps& sps_;
  const Pps& pps_;
  const SliceHeader& sh_;
  CodingTree& tree_;
};

Sao edited_sao(Edit& edit, Sao sao, const SliceSegment& segment, const CtbPlace& place) {
  const SliceHeader& sh = segment.header.slice;
  if ((!sh.slice_sao_luma_flag && !sh.slice_sao_chroma_flag) || (sao != Sao{} && edit.drops("sao")))
    return {};
  sao.sao_merge_left_flag &= place.left;
  sao.sao_merge_up_flag &= place.above;
  for (int cIdx = 0; cIdx < 3; ++cIdx) {
    SaoParameters& p = sao.components[cIdx];
    if (!(cIdx == 0 ? sh.slice_sao_luma_flag : sh.slice_sao_chroma_flag)) p = {};
    const int most = (1 << (std::min(segment.sps().BitDepth(cIdx), 10) - 5)) - 1;
    for (int8_t& offset : p.offsets) offset = static_cast<int8_t>(clip3(-most, most, int{offset}));
  }
  return sao;
}

}  // namespace

CodingTreeUnit edited_ctu(Edit& edit, const CodingTreeUnit& source, const Sps& source_sps,
                          const SliceSegment& segment, const CtbPlace& place) {
  CodingTreeUnit ctu{place, edited_sao(edit, source.sao, segment, place), {}};
  std::vector<Unit> units = units_of(source.tree, source_sps);
  for (Unit& unit : units) unit.taken = edit.takes(Part::blocks);
  ctu.tree.clear();
  TreeEditor(edit, segment, ctu.tree).quadtree(units, place.x, place.y, segment.sps().CtbLog2SizeY());
  return ctu;
}

}  // namespace bitexact::hevc
