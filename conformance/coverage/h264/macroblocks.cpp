#include "codec/h264/decode/intra_prediction.h"
#include "conformance/coverage/h264/counters.h"

namespace bitexact::h264 {
namespace {

using probe::kH264, probe::Modes, probe::Place;

using MbTypes = Modes<kH264, "macroblock", "CAVLC|CABAC", "P slice|B slice|I slice", "mb_type 0..48">;
using SubMbTypes = Modes<kH264, "sub-macroblock", "CAVLC|CABAC", "P slice|B slice", "sub_mb_type 0..12">;
using IntraModes =
    Modes<kH264, "intra prediction", "4x4|8x8|16x16|chroma 4:2:0|chroma 4:2:2", "Y|Cb|Cr", "8 bits|deep",
          "vertical|horizontal|DC|diagonal down-left|diagonal down-right|vertical-right|horizontal-down|"
          "vertical-left|horizontal-up|plane",
          "|no left|upper half of the left|lower half of the left", "|no above", "|no corner",
          "|no above right">;
using LumaFractions = Modes<kH264, "luma interpolation", "8 bits|deep", "4x4|4x8|8x4|8x8|8x16|16x8|16x16",
                            "one list|two lists", "xFrac 0..3", "yFrac 0..3">;
using ChromaFractions =
    Modes<kH264, "chroma interpolation", "8 bits|deep", "2 wide|4 wide|8 wide", "xFrac 0..7", "yFrac 0..7">;
using Weights = Modes<kH264, "weighted prediction", "8 bits|deep", "4x4|4x8|8x4|8x8|8x16|16x8|16x16",
                      "explicit from one list|explicit from two lists|implicit">;
using Parities =
    Modes<kH264, "field prediction", "field picture|MBAFF", "top|bottom", "from top|from bottom">;
using Residuals = Modes<kH264, "residual", "Y|Cb|Cr", "8 bits|deep", "intra|inter", "4x4|8x8",
                        "only the first level|more levels">;

// Which of the samples around a block a decoder may look at, for a mode.
bool minds_corner(int block, bool left, bool above) { return block == 1 && (left || above); }
bool minds_above_right(int block, IntraMode mode, bool above) {
  return above && (block == 1 || (block == 0 && (mode == IntraMode::diagonal_down_left ||
                                                 mode == IntraMode::vertical_left)));
}
bool minds_halves(int block, IntraMode mode) { return block >= 3 && mode == IntraMode::dc; }

bool intra_mode_exists(Place at) {
  const int block = at[0];
  const auto mode = static_cast<IntraMode>(at[3]);
  const IntraBorder border{at[4] == 0 || at[4] == 2, at[4] == 0 || at[4] == 3, at[6] == 0, at[5] == 0};
  const bool of_size =
      block < 2 ? mode != IntraMode::plane : mode <= IntraMode::dc || mode == IntraMode::plane;
  return of_size && (block < 3 || at[1] > 0) && border.allows(mode) &&
         (at[4] < 2 || minds_halves(block, mode)) &&
         (at[6] == 0 || minds_corner(block, border.left(), border.above)) &&
         (at[7] == 0 || minds_above_right(block, mode, border.above));
}

// clang-format off
enum ToolBit {
  kIntra4x4, kIntra8x8, kIntra16x16, kPcm, kPSkip, kBSkip, kDirect16x16, kWhole, kHalves, kQuarters,
  kFramePicture, kFieldPicture, kMbaffFrame, kMbaffField,
  kMonochrome, k420, k422, k444, kSeparatePlanes, kCavlc, kCabac, kDeep, kSliceGroups, kConstrainedIntra,
  kDeblocked, kDeblockedInSlice, kBi, kSpatial, kTemporal, kExplicit, kImplicit, kLongTerm, kBelow8x8,
  kTransform8x8, kScalingLists, kLossless, kQpDelta };
constexpr unsigned kAll = (1U << 10) - 1;
constexpr unsigned kInter = kAll & ~15U;
constexpr unsigned kOfB = kInter & ~(1U << kPSkip);
constexpr unsigned kDirect = 1U << kBSkip | 1U << kDirect16x16 | 1U << kQuarters;
constexpr unsigned kCoded = kAll & ~(1U << kPcm | 1U << kPSkip | 1U << kBSkip);
constexpr Tool kTools[] = {
    {"intra 4x4", 'k', 1U << kIntra4x4}, {"intra 8x8", 'k', 1U << kIntra8x8}, {"intra 16x16", 'k', 1U << kIntra16x16},
    {"PCM", 'k', 1U << kPcm}, {"P_Skip", 'k', 1U << kPSkip}, {"B_Skip", 'k', 1U << kBSkip},
    {"B_Direct_16x16", 'k', 1U << kDirect16x16}, {"one partition", 'k', 1U << kWhole},
    {"two partitions", 'k', 1U << kHalves}, {"four partitions", 'k', 1U << kQuarters},
    {"frame picture", 's', kAll}, {"field picture", 's', kAll}, {"MBAFF frame", 's', kAll}, {"MBAFF field", 's', kAll},
    {"4:0:0", 'f', kAll}, {"4:2:0", 'f', kAll}, {"4:2:2", 'f', kAll}, {"4:4:4", 'f', kAll}, {"separate planes", 'f', kAll},
    {"CAVLC", 'e', kAll}, {"CABAC", 'e', kAll}, {"deep", 0, kAll}, {"slice groups", 0, kAll},
    {"constrained intra", 0, kAll}, {"deblocking", 'd', kAll}, {"deblocking within the slice", 'd', kAll},
    {"bi-prediction", 0, kOfB}, {"spatial direct", 'r', kDirect}, {"temporal direct", 'r', kDirect},
    {"explicit weights", 'w', kInter}, {"implicit weights", 'w', kOfB}, {"long-term reference", 0, kInter},
    {"sub-8x8 partitions", 't', 1U << kQuarters},
    {"8x8 transform", 't', kCoded & ~(1U << kIntra4x4 | 1U << kIntra16x16)},
    {"scaling lists", 'q', kCoded}, {"lossless", 'q', kCoded}, {"QP delta", 0, kCoded}};
// clang-format on

const ToolPairs kPairs(kH264, kTools);

class MacroblockCounter {
 public:
  MacroblockCounter(const SliceContext& slice, const Macroblock& mb)
      : at_(slice, mb.address, mb.mb_field_decoding_flag), sps_(at_.sps), pps_(*slice.pps), mb_(mb) {}

  void run() {
    const int slice_type = static_cast<int>(at_.slice.type());
    MbTypes::reach_if(!mb_.mb_skip_flag, pps_.entropy_coding_mode_flag, slice_type, mb_.mb_type);
    for (int i = 0; mb_.NumMbPart == 4 && i < 4; ++i)
      SubMbTypes::reach(pps_.entropy_coding_mode_flag, slice_type, mb_.sub_mb_type[i]);
    for (const Partition& partition : mb_.parts()) count_partition(partition);
    for (int cIdx = 0; cIdx < sps_.components() && mb_.prediction != Prediction::pcm; ++cIdx) {
      if (mb_.intra()) count_intra(cIdx);
      count_residual(cIdx);
    }
    note_tools();
    kPairs.reach(tools_);
  }

 private:
  void note(int tool, bool used = true) { tools_ |= uint64_t{used} << tool; }
  bool deep(int cIdx) const { return sps_.BitDepth(cIdx) > 8; }

  void count_intra_block(int block, int cIdx, const Rect& area, IntraMode mode) const {
    const IntraBorder b = intra_border(at_, area);
    const bool half = minds_halves(block, mode) && b.upper_left != b.lower_left;
    IntraModes::reach(block, cIdx, deep(cIdx), mode, half ? 2 + b.lower_left : !b.left(), !b.above,
                      !b.corner && minds_corner(block, b.left(), b.above),
                      !b.above_right && minds_above_right(block, mode, b.above));
  }

  void count_intra(int cIdx) const {
    if (cIdx >= sps_.luma_like_components())
      return count_intra_block(2 + sps_.chroma_format_idc, cIdx, kWholeMacroblock,
                               kIntraChromaModes[mb_.intra_chroma_pred_mode]);
    if (mb_.prediction == Prediction::intra_16x16)
      return count_intra_block(2, cIdx, kWholeMacroblock, kIntra16x16Modes[mb_.Intra16x16PredMode]);
    const bool large = mb_.transform_size_8x8_flag;
    for (int i = 0; i < (large ? 4 : 16); ++i) {
      const Rect area = intra_block(i, large);
      count_intra_block(large, cIdx, area,
                        static_cast<IntraMode>(at_.state.intra_modes[4 * area.y + area.x]));
    }
  }

  void count_partition(const Partition& partition) {
    if (partition.direct()) note(at_.slice.header.direct_spatial_mv_pred_flag ? kSpatial : kTemporal);
    note(kBelow8x8, !partition.direct() && partition.NumSubMbPart() > 1);
    for (int j = 0; j < partition.NumSubMbPart(); ++j)
      count_motion(partition.sub_area(j), partition.direct());
  }

  // Decoders split direct blocks as they like, so those have no size.
  void count_motion(const Rect& area, bool direct) {
    const auto refIdx = [&](int X) { return at_.state.ref_idx[X][quadrant(area.x, area.y)]; };
    const bool both = refIdx(0) >= 0 && refIdx(1) >= 0;
    const int size = direct ? -1 : 2 * floor_log2(area.width) + floor_log2(area.height);
    const bool implicit = both && pps_.weighted_bipred_idc == 2;
    Weights::reach_if(implicit || at_.slice.explicit_weights(), deep(0), size, both + implicit);
    note(kBi, both);
    note(kImplicit, implicit);
    note(kExplicit, at_.slice.explicit_weights());
    for (int X = 0; X < 2; ++X) {
      if (refIdx(X) < 0) continue;
      const Mv mv = at_.state.mv[X][4 * area.y + area.x];
      const RefPicture& reference = at_.list(X)[refIdx(X)];
      LumaFractions::reach(deep(0), size, both, mv.x & 3, mv.y & 3);
      ChromaFractions::reach_if(sps_.ChromaArrayType() == 1 && !direct && !at_.state.field, deep(1),
                                area.width / 2, mv.x & 7, mv.y & 7);
      Parities::reach_if(at_.state.field, at_.position.mbaff, at_.structure, reference.structure);
      note(kLongTerm, reference.long_term);
    }
  }

  // Decoders have short cuts for a block with only its first level.
  void count_residual(int cIdx) {
    const Levels& levels = mb_.levels[cIdx];
    coded_ = coded_ || levels.coded != 0 || levels.dc_coded;
    const bool large = mb_.transform_size_8x8_flag && cIdx < sps_.luma_like_components();
    Residuals::reach_if(levels.dc_coded && levels.coded == 0, cIdx, deep(cIdx), !mb_.intra(), 0, 0);
    for (int i = 0; i < 16; i += large ? 4 : 1) {
      if (!levels.is_coded(i)) continue;
      const int32_t* block = levels.block(i);
      Residuals::reach(
          cIdx, deep(cIdx), !mb_.intra(), large,
          std::any_of(block + 1, block + (large ? 64 : 16), [](int level) { return level != 0; }));
    }
  }

  int kind() const {
    switch (mb_.prediction) {
      case Prediction::intra_nxn: return mb_.transform_size_8x8_flag ? kIntra8x8 : kIntra4x4;
      case Prediction::intra_16x16: return kIntra16x16;
      case Prediction::pcm: return kPcm;
      case Prediction::inter: break;
    }
    const bool direct = mb_.NumMbPart == 1 && mb_.partitions[0].direct();
    if (mb_.mb_skip_flag) return direct ? kBSkip : kPSkip;
    return direct ? kDirect16x16 : kWhole + mb_.NumMbPart / 2;
  }

  void note_tools() {
    const int deblocking = at_.slice.header.disable_deblocking_filter_idc;
    const bool lossless = TransformBypassModeFlag(sps_, mb_.QPY);
    note(kind());
    note(kFramePicture + 2 * at_.position.mbaff + at_.state.field);
    note(kMonochrome + sps_.chroma_format_idc + sps_.separate_colour_plane_flag);
    note(kCavlc + pps_.entropy_coding_mode_flag);
    note(kDeep, deep(0));
    note(kSliceGroups, pps_.num_slice_groups_minus1 > 0);
    note(kConstrainedIntra, pps_.constrained_intra_pred_flag);
    note(kDeblocked + deblocking / 2, deblocking != 1);
    note(kTransform8x8, coded_ && mb_.transform_size_8x8_flag);
    note(kScalingLists, coded_ && !lossless &&
                            (sps_.seq_scaling_matrix_present_flag || pps_.pic_scaling_matrix_present_flag));
    note(kLossless, coded_ && lossless);
    note(kQpDelta, mb_.mb_qp_delta != 0);
  }

  const MbContext at_;
  const Sps& sps_;
  const Pps& pps_;
  const Macroblock& mb_;
  uint64_t tools_ = 0;
  bool coded_ = false;
};

}  // namespace

void count_macroblock(const SliceContext& slice, const Macroblock& mb) { MacroblockCounter(slice, mb).run(); }

void shape_macroblock_points() {
  probe::keep_only(MbTypes::first_point(), [](Place at) {
    return at[2] <= first_intra_mb_type(static_cast<SliceType>(at[1])) + kIPcm;
  });
  probe::keep_only(SubMbTypes::first_point(), [](Place at) { return at[1] == 1 || at[2] < 4; });
  probe::keep_only(IntraModes::first_point(), intra_mode_exists);
}

}  // namespace bitexact::h264
