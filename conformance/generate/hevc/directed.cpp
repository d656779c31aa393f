// Most directed streams are a plain random mix with a few things pinned.
#include "codec/hevc/syntax/nal_unit.h"
#include "conformance/generate/hevc/deblocking_thresholds.h"
#include "conformance/generate/hevc/generator.h"
#include "conformance/system/lists.h"

namespace bitexact::hevc {
namespace {

// Of an element, or of a trait in recipe.cpp.
struct Wish {
  const char* name;
  Range values = exactly(1);
};

struct Mix {
  const char* name;
  const char* profile;
  const char* purpose;
  Range pictures;
  std::vector<Wish> wishes;
  std::vector<std::string> features{};  // without which the seed draws again
  std::optional<Range> side{};
};

constexpr Range kNo = exactly(0);
const Wish kSmallestTransforms{"log2_min_luma_transform_block_size_minus2", kNo};
const Wish kLargestTransforms{"log2_diff_max_min_luma_transform_block_size", exactly(3)};
const Wish kLargeCtbs{"log2_diff_max_min_luma_coding_block_size", {2, 3}};
const Wish kLargestCtbs{"log2_diff_max_min_luma_coding_block_size", exactly(3)};
const Wish kSmallestCus{"log2_min_luma_coding_block_size_minus3", kNo};
const Wish kWhole{"split_cu_flag", kNo};
const Wish kInter{"inter-prediction"};
const Wish kOneSequence{"several-sequences", kNo};

// The kinds of stream that have broken real decoders
std::vector<Mix> corners() {
  return {
      {"qp-delta-suffix",
       "main",
       "Values of cu_qp_delta_abs from 5 on, whose prefix saturates and gets an Exp-Golomb suffix.",
       {2, 2},
       {{"cu_qp_delta_enabled_flag"}},
       {"large-qp-delta"}},
      {"higher-layers",
       "main",
       "A base layer under a VPS with several layers, among NAL units of those layers to pass over.",
       {3, 3},
       {{"higher-layers"}},
       {"higher-layers"}},
      {"pps-extensions",
       "main",
       "A PPS with a multilayer extension and reserved extension data, which must not make it unusable.",
       {2, 2},
       {{"pps_multilayer_extension_flag"}, {"pps_extension_4bits", {1, 15}}}},
      {"opens-on-cra-with-rasl",
       "main",
       "The stream opens on a CRA picture whose RASL pictures refer to pictures that were never sent.",
       {5, 5},
       {kInter, {"opens-on-cra"}, kOneSequence},
       {"rasl-without-references"}},
      {"long-term-from-sps",
       "main",
       "Prediction from a long-term picture whose order count and use come from the SPS by lt_idx_sps.",
       {5, 5},
       {{"lt_idx_sps", {0, 31}},
        {"num_ref_idx_active_override_flag", kNo},
        {"num_ref_idx_l0_default_active_minus1", {4, 5}},
        {"lists_modification_present_flag", kNo},
        kOneSequence},
       {"long-term-from-sps"}},
      {"pictures-not-output",
       "main",
       "Pictures with pic_output_flag 0, which are decoded and referred to but not output.",
       {5, 5},
       {kInter, {"output_flag_present_flag"}},
       {"hidden-pictures"}},
      {"sao-off-in-a-slice",
       "main",
       "Slices switch SAO off for luma or for chroma, after earlier ones have used it.",
       {3, 3},
       {{"sample_adaptive_offset_enabled_flag"}, {"slices"}},
       {"sao-switched-off"}},
      {"intra-422-squares",
       "main-422-10",
       "Intra blocks of 4:2:2 up to 32x32, whose upper and lower chroma squares have different neighbours.",
       {1, 1},
       {{"chroma_format_idc", exactly(2)},
        kSmallestTransforms,
        kLargestTransforms,
        kLargeCtbs,
        {"large-blocks"}}},
      {"cabac-init-422",
       "main-422-10",
       "A 4:2:2 stream with cabac_init_present_flag 1, and without bypass alignment.",
       {3, 3},
       {kInter,
        {"chroma_format_idc", exactly(2)},
        {"cabac_init_present_flag"},
        {"cabac_bypass_alignment_enabled_flag", kNo}}},
      {"no-output-of-prior-pics",
       "main",
       "Four sub-layers are reordered, and an IRAP picture discards those that C.5.2 has not yet output.",
       {9, 9},
       {kInter,
        {"discarded-pictures"},
        {"sps_max_sub_layers_minus1", exactly(3)},
        {"output_flag_present_flag", kNo}},
       {"no-output-of-prior-pics", "four-sub-layers"}},
      {"unused-references",
       "main",
       "Reference picture sets keep pictures that the current picture does not use.",
       {5, 5},
       {kInter, kOneSequence},
       {"unused-references"}},
      {"scaling-lists-32x32",
       "main",
       "Explicit 32x32 scaling lists and DC values for intra and inter, which have matrixId 0 and 3.",
       {3, 3},
       {kInter,
        {"scaling_list_pred_mode_flag"},
        kSmallestTransforms,
        kLargestTransforms,
        kLargeCtbs,
        {"large-blocks"},
        kOneSequence},
       {"b-slices"}},
      {"window-left-and-top",
       "main",
       "The conformance window leaves out samples on the left and at the top.",
       {2, 2},
       {{"conf_win_left_offset", {1, 64}}, {"conf_win_top_offset", {1, 64}}}},
  };
}

// What chance meets late, or only among other oddities
std::vector<Mix> rarities() {
  return {
      {"default-scaling-lists",
       "main",
       "Blocks full of levels under the default scaling lists, so that each entry and each scan position "
       "counts.",
       {5, 5},
       {{"dense-blocks"},
        {"scaling_list_enabled_flag"},
        {"sps_scaling_list_data_present_flag", kNo},
        {"pps_scaling_list_data_present_flag", kNo},
        kSmallestTransforms,
        kLargestTransforms,
        kLargeCtbs,
        kOneSequence}},
      {"full-blocks",
       "main",
       "Blocks of every size full of levels, so that each scan position counts.",
       {3, 3},
       {{"dense-blocks"}, kSmallestTransforms, kLargestTransforms, kLargeCtbs, kOneSequence}},
      {"cabac-zero-words",
       "main",
       "So many bins for each byte that the pictures need cabac_zero_words.",
       {2, 2},
       {{"sparse-blocks"}, {"large-blocks"}, kSmallestTransforms, kLargestTransforms, kLargeCtbs},
       {"zero-words"}},
      {"extreme-levels",
       "main",
       "Coefficient levels up to the ends of their range, which make scaling and transforms clip.",
       {2, 2},
       {{"extreme-levels"}, kOneSequence}},
      {"extreme-vectors",
       "main",
       "Vector differences up to the ends of their range, with distant reference pictures.",
       {5, 5},
       {kInter, {"extreme-vectors"}, {"wide-order-counts"}, {"sps_temporal_mvp_enabled_flag"}, kOneSequence},
       {"extreme-vectors"}},
      {"extreme-weights",
       "main",
       "Prediction weights and offsets up to the ends of their ranges.",
       {4, 4},
       {kInter,
        {"extreme-weights"},
        {"weighted_pred_flag"},
        {"weighted_bipred_flag"},
        {"slices"},
        kOneSequence},
       {"b-slices"}},
      {"full-dpb",
       "main",
       "Sixteen pictures in the DPB, of which a picture uses up to eight.",
       {18, 18},
       {kInter,
        {"full-dpb"},
        {"sps_max_dec_pic_buffering_minus1", exactly(15)},
        {"sub-layers", kNo},
        kOneSequence}},
      {"spare-parameter-sets",
       "main",
       "Parameter sets that no picture uses, with values from all over their ranges.",
       {1, 1},
       {{"spare-parameter-sets"}, {"many-spares"}}},
      {"hrd",
       "main",
       "HRD parameters, with the buffering period and picture timing messages that they call for.",
       {3, 3},
       {{"vui_hrd_parameters_present_flag"}, {"nal_hrd_parameters_present_flag"}}},
      {"many-slices",
       "main",
       "Slices of a few CTUs each, so that contexts start often, from each table and at many QPs.",
       {4, 4},
       {{"slices"},
        {"many-slices"},
        {"cabac_init_present_flag"},
        {"general_level_idc", {120, 123}},
        kOneSequence}},
      {"sequence-starts",
       "main",
       "Short sequences that start on each kind of IRAP picture, with leading pictures and ends of sequence.",
       {20, 20},
       {kInter,
        {"many-sequences"},
        {"awkward-starts"},
        {"end-of-sequence"},
        {"large-blocks"},
        {"bare-blocks"}}},
      {"spare-still-picture-sets",
       "main-still-picture",
       "Parameter sets of still pictures that no picture uses, with sub-layers and level 8.5.",
       {1, 1},
       {{"spare-parameter-sets"}, {"many-spares"}, {"general_one_picture_only_constraint_flag"}}},
      {"spare-monochrome-sets",
       "monochrome",
       "Parameter sets that no picture uses, whose sub-layers have the monochrome constraint flags.",
       {1, 1},
       {{"spare-parameter-sets"}, {"many-spares"}, {"general_max_monochrome_constraint_flag"}}},
      {"spare-intra-sets",
       "main-intra",
       "Parameter sets that no picture uses, whose sub-layers have the intra constraint flag.",
       {1, 1},
       {{"spare-parameter-sets"}, {"many-spares"}, {"general_intra_constraint_flag"}}},
      {"opens-on-cra-with-radl",
       "main",
       "The stream opens on a CRA picture with RADL pictures, which must be decoded.",
       {4, 4},
       {kInter, {"opens-on-cra"}, {"awkward-starts"}, kOneSequence},
       {"radl"}},
      {"output-from-full-dpb",
       "main",
       "The SPS allows more reordering than the DPB holds, so pictures are output to make room.",
       {8, 8},
       {kInter, {"late-output"}, {"bare-blocks"}, {"sps_max_latency_increase_plus1", kNo}, kOneSequence}},
      {"long-term-cycles",
       "main",
       "Long-term pictures that lie whole cycles of the order count behind.",
       {20, 20},
       {{"num_long_term_ref_pics_sps", exactly(32)},
        {"delta_poc_msb_present_flag"},
        {"log2_max_pic_order_cnt_lsb_minus4", kNo},
        {"no-cra"},
        {"sub-layers", kNo},
        {"bare-blocks"},
        {"large-blocks"},
        kOneSequence},
       {"long-term-cycles"}},
      {"format-changes",
       "main",
       "Short sequences that differ in size, block sizes and, where the profile allows, format.",
       {10, 10},
       {kInter,
        {"many-sequences"},
        {"format-changes"},
        {"bare-blocks"},
        {"large-blocks"},
        {"tiles_enabled_flag", kNo}}},
      {"two-byte-wavefront-rows",
       "main",
       "Wavefront rows of two bytes, the least there can be, whose entry points take one bit each.",
       {6, 6},
       {{"entropy_coding_sync_enabled_flag"},
        {"slices", kNo},
        {"offset_len_minus1", kNo},
        {"cu_skip_flag"},
        kWhole,
        kLargestCtbs,
        {"five_minus_max_num_merge_cand", exactly(4)},
        {"transquant_bypass_enabled_flag", kNo},
        kOneSequence},
       {"p-slices"},
       exactly(192)},
      {"rps-entry-on-current-picture",
       "main",
       "A predicted RPS shifts a kept entry onto the current picture, which equations 7-61 and 7-62 leave "
       "out.",
       {2, 2},
       {kInter, {"entries-on-current-picture"}, {"num_short_term_ref_pic_sets", exactly(64)}}},
      {"cra-discards-pictures",
       "main",
       "A CRA picture after an end of sequence discards the pictures that wait for output (C.5.2.2).",
       {7, 7},
       {kInter, {"discarded-pictures"}, {"end-of-sequence"}, {"no_output_of_prior_pics_flag", kNo}},
       {"no-output-of-prior-pics"}},
  };
}

std::vector<Wish> with(std::vector<Wish> wishes, const std::vector<Wish>& more) {
  wishes.insert(wishes.end(), more.begin(), more.end());
  return wishes;
}

// Large blocks are few in a small picture, and have many modes.
std::vector<Mix> block_sweeps() {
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
std::vector<Mix> format_pairs() {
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

GeneratedStream make(const Mix& mix, GenerateRequest request) {
  request.pins.pin("plain", exactly(1));
  for (const Wish& wish : mix.wishes) request.pins.pin(wish.name, wish.values);
  if (!request.pictures && !request.profile.ends_with("still-picture")) request.pictures = mix.pictures;
  if (!request.width) request.width = request.height = mix.side;
  GeneratedStream stream = hevc::generate(request);
  for (const std::string& feature : mix.features)
    if (!contains(stream.features, feature)) throw Unmet("the stream has no " + feature);
  return stream;
}

}  // namespace

std::vector<Directed> directed_streams() {
  std::vector<Directed> all = {
      {"deblocking-thresholds", "main",
       "Edges on both sides of each value of beta, and steps that each tC and chroma QP clips.",
       deblocking_thresholds}};
  for (const std::vector<Mix>& mixes : {corners(), rarities(), block_sweeps(), format_pairs()})
    for (const Mix& mix : mixes)
      all.push_back({mix.name, mix.profile, mix.purpose,
                     [mix](const GenerateRequest& request) { return make(mix, request); }});
  return all;
}

}  // namespace bitexact::hevc
