#include "codec/hevc/decode/reconstruction.h"
#include "codec/hevc/syntax/scan.h"
#include "conformance/coverage/hevc/counters.h"

namespace bitexact::hevc {
namespace {

using probe::kHevc, probe::Modes, probe::Place;

using IntraModes = Modes<kHevc, "intra prediction", "luma|chroma", "8 bits|deep", "4x4|8x8|16x16|32x32",
                         "predModeIntra 0..34">;
using IntraEdges = Modes<kHevc, "intra neighbours", "luma|chroma", "4x4|8x8|16x16|32x32",
                         "planar|DC|modes 2 to 9|mode 10|modes 11 to 25|mode 26|modes 27 to 34",
                         "no below left|no left|no corner|no above|no above right|all there|none there">;
using PartEdges = Modes<kHevc, "intra neighbours in part", "luma|chroma", "8x8|16x16|32x32",
                        "below left|left|corner|above|above right">;
using Partitions = Modes<kHevc, "inter partition", "8x8|16x16|32x32|64x64",
                         "2Nx2N|2NxN|Nx2N|NxN|2NxnU|2NxnD|nLx2N|nRx2N", "partIdx 0..3", "with mvd|merged">;
using InterBlocks =
    Modes<kHevc, "inter prediction", "luma|chroma", "8 bits|deep", "4|8|12|16|24|32|48|64",
          "one list|two lists", "|weighted", "whole samples|horizontal filter|vertical filter|both filters">;
using LumaFractions = Modes<kHevc, "luma interpolation", "8 bits|deep", "xFrac 0..3", "yFrac 0..3">;
using ChromaFractions = Modes<kHevc, "chroma interpolation", "8 bits|deep", "xFrac 0..7", "yFrac 0..7">;
using Residuals = Modes<kHevc, "residual", "luma|chroma", "8 bits|deep", "intra|inter", "4x4|8x8|16x16|32x32",
                        "only the first level|transformed|transform skip|lossless">;
using Qps = Modes<kHevc, "scaling", "Qp'Y 0..99">;
using PcmBlocks = Modes<kHevc, "PCM", "8x8|16x16|32x32", "at full depth|shifted">;
using SaoClasses = Modes<kHevc, "SAO", "Y|Cb|Cr", "8 bits|deep", "CTB 16|CTB 32|CTB 64",
                         "edge class 0|edge class 1|edge class 2|edge class 3|band|band that wraps">;

constexpr std::array kWidths{4, 8, 12, 16, 24, 32, 48, 64};

// clang-format off
enum ToolBit {
  kIntraWhole, kIntraSplit, kPcm, kSkip, kWhole, kSymmetric, kAsymmetric, kMonochrome, k420, k422, k444,
  kCtb16, kCtb32, kCtb64, kDeep, kExtendedPrecision, kTiles, kWavefronts, kDeblocked, kSaoBandOffset, kSaoEdgeOffset,
  kConstrainedIntra, kLossless, kTransformSkip, kScalingLists, kSignHiding, kQpDelta, kChromaQpOffset,
  kCrossComponent, kImplicitRdpcm, kExplicitRdpcm, kRotation, kPersistentRice, kBypassAlignment,
  kMerge, kParallelMerge, kBi, kWeighted, kLongTerm };
constexpr unsigned kAll = (1U << 7) - 1;
constexpr unsigned kIntra = 3;
constexpr unsigned kInter = kAll & ~7U;
constexpr unsigned kCoded = kAll & ~(1U << kPcm | 1U << kSkip);
constexpr Tool kTools[] = {
    {"intra 2Nx2N", 'k', 1U << kIntraWhole}, {"intra NxN", 'k', 1U << kIntraSplit}, {"PCM", 'k', 1U << kPcm},
    {"skip", 'k', 1U << kSkip}, {"inter 2Nx2N", 'k', 1U << kWhole}, {"symmetric partitions", 'k', 1U << kSymmetric},
    {"asymmetric partitions", 'k', 1U << kAsymmetric},
    {"4:0:0", 'f', kAll}, {"4:2:0", 'f', kAll}, {"4:2:2", 'f', kAll}, {"4:4:4", 'f', kAll},
    {"CTB 16", 'c', kAll}, {"CTB 32", 'c', kAll}, {"CTB 64", 'c', kAll}, {"deep", 0, kAll},
    {"extended precision", 0, kAll}, {"tiles", 0, kAll}, {"wavefronts", 0, kAll}, {"deblocking", 0, kAll},
    {"SAO band", 0, kAll}, {"SAO edge", 0, kAll}, {"constrained intra", 0, kIntra}, {"lossless", 'q', kAll},
    {"transform skip", 0, kCoded}, {"scaling lists", 'q', kCoded}, {"sign hiding", 0, kCoded}, {"QP delta", 0, kCoded},
    {"chroma QP offset list", 0, kCoded}, {"cross-component", 0, kCoded}, {"implicit RDPCM", 0, kIntra},
    {"explicit RDPCM", 0, kInter & kCoded}, {"rotation", 0, kIntra}, {"persistent Rice", 0, kCoded},
    {"bypass alignment", 0, kCoded}, {"merge", 0, kInter}, {"parallel merge", 0, kInter},
    {"bi-prediction", 0, kInter}, {"weighted prediction", 0, kInter}, {"long-term reference", 0, kInter}};
// clang-format on

const ToolPairs kPairs(kHevc, kTools);

class CodingUnitCounter {
 public:
  CodingUnitCounter(const SliceContext& s, const CodingTree& tree, TreeCursor& at, const CodingUnit& cu)
      : s_(s), format_(s.picture.samples().format()), tree_(tree), at_(at), cu_(cu) {}

  void run() {
    for (int partIdx = 0; !cu_.intra() && partIdx < cu_.partitions(); ++partIdx) count_partition(partIdx);
    PcmBlocks::reach_if(cu_.pcm_flag, cu_.log2CbSize - 3, s_.sps.PcmBitDepth(0) < s_.sps.BitDepth(0));
    if (cu_.rqt_root_cbf)
      for_each_transform_block(format_, tree_, at_, cu_, [&](const TransformSquare& square) {
        if (cu_.intra()) count_intra(square);
        note(kCrossComponent, square.ResScaleVal() != 0);
        if (square.residual != nullptr) count_residual(square);
      });
    note_tools();
    kPairs.reach(tools_);
  }

 private:
  void note(int tool, bool used = true) { tools_ |= uint64_t{used} << tool; }
  bool deep(int cIdx) const { return format_.bit_depth(cIdx) > 8; }

  // 8.4.4.2.2, for the sample at (dx, dy) from the block's corner.
  bool available(const TransformSquare& square, int dx, int dy) const {
    const int scale_x = 1 << format_.shift_x(square.cIdx);
    const int scale_y = 1 << format_.shift_y(square.cIdx);
    const int x = (square.area.x + dx) * scale_x;
    const int y = (square.area.y + dy) * scale_y;
    return s_.place.available(square.area.x * scale_x, square.area.y * scale_y, x, y) &&
           (!s_.pps.constrained_intra_pred_flag || s_.picture.blocks.at(x, y).intra);
  }

  void count_intra(const TransformSquare& square) const {
    const int mode = square.predModeIntra;
    const int N = square.area.width;
    const int size = floor_log2(N) - 2;
    const bool chroma = square.cIdx > 0;
    const int kind = mode < 2 ? mode : 2 + (mode >= 10) + (mode > 10) + (mode >= 26) + (mode > 26);
    IntraModes::reach(chroma, deep(square.cIdx), size, mode);
    int whole = 0;
    int missing = 0;
    for (int side = 0; side < 5; ++side) {
      const int units = side == 2 ? 1 : N / 4;
      int there = 0;
      for (int i = 0; i < units; ++i)
        there += side < 2    ? available(square, -1, (1 - side) * N + 4 * i)
                 : side == 2 ? available(square, -1, -1)
                             : available(square, (side - 3) * N + 4 * i, -1);
      IntraEdges::reach_if(there == 0, chroma, size, kind, side);
      PartEdges::reach_if(there > 0 && there < units, chroma, size - 1, side);
      whole += there == units;
      missing += there == 0;
    }
    IntraEdges::reach_if(whole == 5 || missing == 5, chroma, size, kind, 5 + (missing == 5));
  }

  void count_partition(int partIdx) {
    const Rect area = cu_.partition(partIdx);
    const bool merged = cu_.prediction_units[partIdx].merge_flag;
    const Motion& motion = s_.picture.motion.at(area.x + area.width - 1, area.y + area.height - 1);
    const bool both = motion.uses(0) && motion.uses(1);
    const bool weighted = s_.sh.weighted(s_.pps);
    const auto width = std::ranges::find(kWidths, area.width) - kWidths.begin();
    Partitions::reach(cu_.log2CbSize - 3, cu_.part_mode, partIdx, merged);
    note(kMerge, merged);
    note(kParallelMerge, merged && s_.pps.log2_parallel_merge_level_minus2 > 0);
    note(kBi, both);
    note(kWeighted, weighted);
    for (int X = 0; X < 2; ++X) {
      if (!motion.uses(X)) continue;
      const auto [x, y] = motion.mv[X];
      note(kLongTerm, s_.references.list[X][motion.ref_idx[X]].long_term());
      LumaFractions::reach(deep(0), x & 3, y & 3);
      InterBlocks::reach(0, deep(0), width, both, weighted, (x % 4 != 0) + 2 * (y % 4 != 0));
      if (format_.chroma_format_idc != 1) continue;
      ChromaFractions::reach(deep(1), x & 7, y & 7);
      InterBlocks::reach(1, deep(1), width, both, weighted, (x % 8 != 0) + 2 * (y % 8 != 0));
    }
  }

  void count_default_list(const TransformSquare& square) const {
    static const ScalingListData kDefaults = default_scaling_lists();
    const int sizeId = floor_log2(square.area.width) - 2;
    const int matrixId = square.cIdx + (cu_.intra() ? 0 : 3);
    const ScalingListData& lists =
        s_.pps.pps_scaling_list_data_present_flag ? s_.pps.scaling_lists : s_.sps.scaling_lists;
    if (lists[sizeId][matrixId].coefficients != kDefaults[sizeId][matrixId].coefficients) return;
    if (sizeId == 3 && square.cIdx > 0) return;  // those borrow another list
    const int shift = std::max(sizeId - 1, 0);
    for (const Coefficient& c : square.levels)
      DefaultListProbe::reach_if(
          sizeId < 2 || c.x + c.y > 0, sizeId == 0 ? 0 : 1 + matrixId / 3,
          kScanOrder[sizeId == 0 ? 2 : 3][kDiagonalScan].place[c.y >> shift][c.x >> shift]);
  }

  void count_residual(const TransformSquare& square) {
    const SpsRangeExtension& range = s_.sps.range;
    const bool lossless = cu_.cu_transquant_bypass_flag;
    const bool skipped = square.residual->transform_skip_flag;
    const int N = square.area.width;
    const bool scaled = s_.sps.scaling_list_enabled_flag && !lossless && !(skipped && N > 4);
    const int mode = square.predModeIntra;
    Residuals::reach(square.cIdx > 0, deep(square.cIdx), !cu_.intra(), floor_log2(N) - 2,
                     lossless  ? 3
                     : skipped ? 2
                               : square.levels[0].scan_position > 0);
    Qps::reach_if(square.cIdx == 0 && !lossless,
                  s_.picture.blocks.at(cu_.x0, cu_.y0).QpY + s_.sps.QpBdOffset(0));
    if (scaled) count_default_list(square);
    note(kTransformSkip, skipped);
    note(kScalingLists, scaled);
    note(kSignHiding, s_.pps.sign_data_hiding_enabled_flag);
    note(kQpDelta, cu_.CuQpDeltaVal != 0);
    note(kChromaQpOffset, square.cIdx > 0 && cu_.chroma_qp_offset != 0);
    note(kExplicitRdpcm, square.residual->explicit_rdpcm_flag);
    note(kPersistentRice, range.persistent_rice_adaptation_enabled_flag);
    note(kBypassAlignment, range.cabac_bypass_alignment_enabled_flag);
    if (!cu_.intra() || !(lossless || skipped)) return;
    note(kImplicitRdpcm,
         range.implicit_rdpcm_enabled_flag && (mode == kIntraHorizontal || mode == kIntraVertical));
    note(kRotation, range.transform_skip_rotation_enabled_flag && N == 4);
  }

  int kind() const {
    if (cu_.intra()) return cu_.pcm_flag ? kPcm : cu_.part_mode == PART_NxN ? kIntraSplit : kIntraWhole;
    if (cu_.CuPredMode == MODE_SKIP) return kSkip;
    return cu_.part_mode == PART_2Nx2N ? kWhole : cu_.part_mode <= PART_NxN ? kSymmetric : kAsymmetric;
  }

  void note_tools() {
    note(kind());
    note(kMonochrome + format_.chroma_format_idc);
    note(kCtb16 + s_.sps.CtbLog2SizeY() - 4);
    note(kDeep, deep(0));
    note(kExtendedPrecision, s_.sps.range.extended_precision_processing_flag);
    note(kTiles, s_.pps.tiles_enabled_flag);
    note(kWavefronts, s_.pps.entropy_coding_sync_enabled_flag);
    note(kDeblocked, !s_.sh.slice_deblocking_filter_disabled_flag);
    for (const SaoParameters& sao : s_.picture.ctbs[s_.place.CtbAddrInRs].sao)
      note(kSaoBandOffset + sao.SaoTypeIdx - kSaoBand, sao.SaoTypeIdx != kSaoOff);
    note(kConstrainedIntra, cu_.intra() && !cu_.pcm_flag && s_.pps.constrained_intra_pred_flag);
    note(kLossless, cu_.cu_transquant_bypass_flag);
  }

  const SliceContext& s_;
  const PictureFormat& format_;
  const CodingTree& tree_;
  TreeCursor& at_;
  const CodingUnit& cu_;
  uint64_t tools_ = 0;
};

}  // namespace

void count_coding_tree_unit(const SliceContext& s, const CodingTreeUnit& ctu) {
  TreeCursor at;
  for (const CodingUnit& cu : ctu.tree.coding_units) CodingUnitCounter(s, ctu.tree, at, cu).run();
  for (int cIdx = 0; cIdx < 3; ++cIdx) {
    const SaoParameters& sao = s.picture.ctbs[s.place.CtbAddrInRs].sao[cIdx];
    SaoClasses::reach_if(sao.SaoTypeIdx != kSaoOff, cIdx, s.sps.BitDepth(cIdx) > 8, s.sps.CtbLog2SizeY() - 4,
                         sao.SaoTypeIdx == kSaoEdge ? sao.SaoEoClass : 4 + (sao.sao_band_position > 28));
  }
}

void shape_block_points() {
  probe::keep_only(PartEdges::first_point(), [](Place at) { return at[2] != 2 && (at[0] > 0 || at[1] > 0); });
  // Table 9-43: the smallest coding unit has only halves.
  probe::keep_only(Partitions::first_point(), [](Place at) {
    CodingUnit cu;
    cu.part_mode = static_cast<uint8_t>(at[1]);
    return at[2] < cu.partitions() && (at[0] > 0 || at[1] < PART_NxN);
  });
  probe::name_axis(InterBlocks::first_point(), 2,
                   [](int i) { return fmt::format("{} luma samples wide", kWidths[i]); });
}

}  // namespace bitexact::hevc
