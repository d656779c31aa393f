// Each mode in large blocks, and each tool in each format.
#include "codec/hevc/syntax/nal_unit.h"
#include "conformance/generate/hevc/mix.h"

namespace bitexact::hevc {
namespace {

std::vector<Wish> with(std::vector<Wish> wishes, const std::vector<Wish>& more) {
  wishes.insert(wishes.end(), more.begin(), more.end());
  return wishes;
}

}  // namespace

// Large blocks are few in a small picture, and have many modes.
std::vector<Mix> block_mixes() {
  const std::vector<Wish> inter = {{"bare-blocks"},
                                   {"amp_enabled_flag"},
                                   {"cu_skip_flag", kNo},
                                   {"pred_mode_flag", kNo},
                                   {"sps_temporal_mvp_enabled_flag", kNo},
                                   {"slices", kNo},
                                   {"nal_unit_type", {0, IDR_N_LP}},
                                   kOneSequence,
                                   kLargestCtbs,
                                   {"large-blocks"}};
  const std::vector<Wish> intra = {kSmallestTransforms,
                                   kLargestTransforms,
                                   kLargeCtbs,
                                   {"large-blocks"},
                                   {"slices"},
                                   {"max_transform_hierarchy_depth_intra", kNo},
                                   {"pcm_enabled_flag", kNo},
                                   {"prev_intra_luma_pred_flag", kNo},
                                   {"intra_chroma_pred_mode", exactly(4)}};
  const Wish full_chroma{"chroma_format_idc", exactly(3)};
  return {
      {"large-inter-blocks",
       "main",
       "Large inter blocks of each shape, with and without fractions in each direction.",
       {16, 16},
       inter,
       {},
       exactly(256)},
      {"large-weighted-blocks",
       "main",
       "Large weighted blocks of each shape, with and without fractions in each direction.",
       {16, 16},
       with(inter, {{"weighted_pred_flag"}, {"weighted_bipred_flag"}}),
       {},
       exactly(256)},
      {"large-intra-blocks",
       "main",
       "Intra blocks of 32x32 in each mode.",
       {2, 2},
       with(intra, {{"slice_type", exactly(2)}}),
       {},
       exactly(320)},
      {"large-intra-chroma-blocks",
       "main-444",
       "Intra chroma blocks of 32x32 in each mode, at 8 bits.",
       {2, 2},
       with(intra, {{"slice_type", exactly(2)}, full_chroma, {"bit_depth_luma_minus8", kNo}}),
       {},
       exactly(320)},
      {"large-deep-intra-chroma-blocks",
       "main-444-10",
       "Intra chroma blocks of 32x32 in each mode, at 10 bits.",
       {2, 2},
       with(intra, {{"slice_type", exactly(2)}, full_chroma, {"bit_depth_luma_minus8", exactly(2)}}),
       {},
       exactly(320)},
      {"large-untransformed-blocks",
       "main-444",
       "Blocks of up to 32x32 that skip the transform or are lossless, at 8 bits.",
       {5, 5},
       {kInter,
        full_chroma,
        {"bit_depth_luma_minus8", kNo},
        kSmallestTransforms,
        kLargestTransforms,
        kLargeCtbs,
        {"large-blocks"},
        kOneSequence,
        {"log2_max_transform_skip_block_size_minus2", exactly(3)},
        {"transquant_bypass_enabled_flag"},
        {"cu_skip_flag", kNo}}},
      {"large-constrained-blocks",
       "main",
       "Large intra blocks among inter blocks, from which they may not predict.",
       {6, 6},
       with(intra, {kInter, {"constrained_intra_pred_flag"}, kSmallestCus, {"bare-blocks"}, kOneSequence}),
       {},
       exactly(256)},
  };
}

// The profiles of 4:4:4 allow their tools in the other formats too.
std::vector<Mix> format_mixes() {
  const std::vector<Wish> tools = {{"explicit_rdpcm_flag", kFlag},
                                   {"implicit_rdpcm_enabled_flag"},
                                   {"transform_skip_rotation_enabled_flag"},
                                   {"persistent_rice_adaptation_enabled_flag"},
                                   {"transquant_bypass_enabled_flag", kNo},
                                   kSmallestTransforms,
                                   kOneSequence};
  const std::vector<Wish> precision = {{"bypass-alignment"},
                                       {"extended_precision_processing_flag"},
                                       {"any-depth"},
                                       {"cu_qp_delta_enabled_flag"}};
  const std::vector<Wish> deepest = {{"extended_precision_processing_flag"},
                                     {"bit_depth_luma_minus8", exactly(8)},
                                     {"init_qp_minus26", exactly(-74)},
                                     {"log2_sao_offset_scale_luma", exactly(6)},
                                     {"sample_adaptive_offset_enabled_flag"},
                                     {"scaling_list_enabled_flag"},
                                     {"extreme-levels"}};
  const auto format = [](int chroma_format_idc) {
    return Wish{"chroma_format_idc", exactly(chroma_format_idc)};
  };
  const char* high_throughput = "high-throughput-444-16-intra";
  return {
      {"range-tools-in-400",
       "main-444",
       "RDPCM, rotation and persistent Rice parameters in 4:0:0.",
       {3, 3},
       with(tools, {format(0)})},
      {"range-tools-in-420",
       "main-444",
       "RDPCM, rotation and persistent Rice parameters in 4:2:0.",
       {3, 3},
       with(tools, {format(1)})},
      {"range-tools-in-422",
       "main-444",
       "RDPCM, rotation and persistent Rice parameters in 4:2:2.",
       {3, 3},
       with(tools, {format(2)})},
      {"high-throughput-444",
       high_throughput,
       "Extended precision and bypass alignment with the other tools of 4:4:4.",
       {2, 2},
       with(with(precision, deepest), {format(3),
                                       {"constrained_intra_pred_flag"},
                                       {"chroma_qp_offset_list_enabled_flag"},
                                       {"cross_component_prediction_enabled_flag"}})},
      {"extended-precision-444",
       "main-444-16-intra",
       "Extended precision at 16 bits with the other tools of 4:4:4, and the ends of its ranges.",
       {2, 2},
       with(deepest, {format(3),
                      {"constrained_intra_pred_flag"},
                      {"chroma_qp_offset_list_enabled_flag"},
                      {"cross_component_prediction_enabled_flag"},
                      {"log2_sao_offset_scale_chroma", exactly(6)}})},
      {"extended-precision-inter",
       "monochrome-16",
       "Extended precision at 16 bits with the tools of inter prediction, and the ends of its ranges.",
       {6, 6},
       with(
           with(tools, deepest),
           {format(0), {"amp_enabled_flag"}, {"weighted_bipred_flag"}, {"long_term_ref_pics_present_flag"}})},
      {"high-throughput-400",
       high_throughput,
       "Extended precision and bypass alignment in 4:0:0.",
       {1, 1},
       with(precision, {format(0)})},
      {"high-throughput-420",
       high_throughput,
       "Extended precision and bypass alignment in 4:2:0, with tiles and wavefronts together.",
       {1, 1},
       with(precision, {format(1), {"tiles_enabled_flag"}, {"entropy_coding_sync_enabled_flag"}})},
      {"high-throughput-422",
       high_throughput,
       "Extended precision and bypass alignment in 4:2:2.",
       {1, 1},
       with(precision, {format(2),
                        {"pcm_enabled_flag"},
                        {"log2_min_pcm_luma_coding_block_size_minus3", kNo},
                        kSmallestCus})},
  };
}

}  // namespace bitexact::hevc
