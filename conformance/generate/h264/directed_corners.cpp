// Legal streams of kinds that have broken real decoders.
#include "conformance/generate/h264/script.h"

namespace bitexact::h264 {
namespace {

// Pictures that the deblocking filter acts on, and pictures that show which of them a block came from.
const SliceStyle kSmooth{.bits = 60, .levels = LevelStyle{30, 3, 3}};
const SliceStyle kFresh{.bits = 60, .skip_rate = 0, .intra_rate = 50};
const SliceStyle kBorrowed{.bits = 10, .skip_rate = 5, .intra_rate = 0};

void coarse(SliceHeader& h) { h.slice_qp_delta = 8; }

void distinct_references(Script& s, int count) {
  s.add(I, reference(0));
  for (int i = 1; i < count; ++i) s.add(P, reference(2 * i), {}, kFresh);
}

void list_1_edges(Script& s) {
  s.add(I, reference(0), {}, kSmooth);
  s.add(P, reference(4), {}, kSmooth);
  s.add(B, non_reference(2), coarse, {.bits = 0, .skip_rate = 0, .mb_types = {2}});
}

void one_picture_twice(Script& s) {
  s.add(I, reference(0), {}, kSmooth);
  s.pps.pic_init_qp_minus26 = 14;
  // The second step goes round all picture numbers.
  s.add(P, reference(2), modification({{0, 0}, {0, s.sps.MaxFrameNum() - 1}}, 2),
        {.bits = 0, .skip_rate = 10, .mb_types = {0, 0, 1, 2}, .still = true});
}

void bi_predicted_halves(Script& s) {
  s.add(I, reference(0));
  s.add(I, reference(4));
  s.add(B, non_reference(2), {},
        {.bits = 10, .skip_rate = 0, .mb_types = {12, 13, 14, 15, 16, 17, 18, 19, 20, 21}});
}

void long_term_modification(Script& s) {
  s.pps.entropy_coding_mode_flag = true;
  s.add(I, reference(0));
  s.add(P, reference(2),
        marking({{.memory_management_control_operation = 4, .max_long_term_frame_idx_plus1 = 3},
                 {3, 0, 0, 0},
                 {6, 0, 0, 2}}),
        kFresh);
  s.add(P, reference(4), marking({{6, 0, 0, 1}}), kFresh);
  s.add(P, reference(6), modification({{2, 0, 2}, {2, 0, 1}}, 3), kBorrowed);
}

void constrained_intra_8x8(Script& s) {
  s.pps.constrained_intra_pred_flag = s.pps.transform_8x8_mode_flag = true;
  s.add(I, reference(0));
  s.add(P, reference(2), {}, {.skip_rate = 5, .mb_types = {0, 5, 5, 5}});
}

void unequal_chroma_offsets(Script& s) {
  s.pps.more_rbsp_data = s.w.tools["optional-deblocking"] = true;
  for (const int offset : {-10, 6}) {
    s.pps.chroma_qp_index_offset = offset;
    s.pps.second_chroma_qp_index_offset = -4 - offset;
    s.add(I, reference(offset + 10), {}, {.bits = 100, .levels = LevelStyle{60, 3, 3}});
  }
}

// Each list rises at a rate of its own.
void cavlc_8x8_lists(Script& s) {
  s.pps.entropy_coding_mode_flag = false;
  s.pps.transform_8x8_mode_flag = s.pps.pic_scaling_matrix_present_flag = true;
  s.pps.pic_init_qp_minus26 = -6;
  for (int i = 0; i < 8; ++i) {
    std::vector<int> delta_scale(i < 6 ? 16 : 64, i < 6 ? 1 + i : 1);
    delta_scale[0] = 7 * (i % 3);
    s.pps.scaling_lists.push_back({true, delta_scale});
  }
  s.add(I, reference(0));
  s.add(P, reference(2), {}, {.bits = 120, .skip_rate = 0, .mb_types = {0, 1, 2, 5}});
}

void monochrome_intra_8x8(Script& s) {
  s.sps.chroma_format_idc = 0;
  s.pps.transform_8x8_mode_flag = true;
  for (const bool cabac : {false, true}) {
    s.pps.entropy_coding_mode_flag = cabac;
    s.add(I, reference(cabac ? 2 : 0), {}, {.mb_types = {kINxN}});
  }
}

// Only counts that are multiples of 4 are those of reference frames.
void p_frames_in_order(Script& s, std::initializer_list<int> counts) {
  s.add(I, reference(0));
  for (const int poc : counts) s.add(P, poc % 4 == 0 ? reference(poc) : non_reference(poc), {}, {.bits = 15});
}

void shifted_entries(Script& s) {
  distinct_references(s, 3);
  s.add(
      P, reference(6),
      marking({{.memory_management_control_operation = 4, .max_long_term_frame_idx_plus1 = 1}, {3, 2, 0, 0}}),
      kFresh);
  s.add(P, non_reference(8), modification({{0, 1}}, 4), kBorrowed);
  s.add(P, non_reference(10), modification({{2, 0, 0}, {0, 1}}, 4), kBorrowed);
}

void alternating_slices(Script& s) {
  distinct_references(s, 2);
  for (const int poc : {4, 6}) {
    s.begin(reference(poc));
    for (int row = 0; row < 9; ++row) s.composer.slice(s.slice(row % 2 == 0 ? I : P, 9 * row), 9, {});
    s.composer.end_picture();
  }
}

// Frames that stayed would push the later ones out of the sliding window.
void released_long_term_frames(Script& s) {
  s.sps.max_num_ref_frames = 3;
  s.add(I, reference(0));
  s.add(P, reference(2),
        marking({{.memory_management_control_operation = 4, .max_long_term_frame_idx_plus1 = 2},
                 {3, 0, 0, 0},
                 {6, 0, 0, 1}}),
        kFresh);
  s.add(P, reference(4), marking({{4}}), kFresh);
  for (const int poc : {6, 8, 10}) s.add(P, reference(poc), {}, kFresh);
}

void gap_in_frame_num(Script& s) {
  s.sps.gaps_in_frame_num_value_allowed_flag = true;
  s.sps.max_num_ref_frames = 5;
  distinct_references(s, 2);
  // The frames of the gap stand between the real ones in the lists, and the marking names one of them.
  s.add(P, {.gap = 2, .poc = {4, 4}}, modification({{0, 2}}, 4), kFresh);
  s.add(P, reference(6), marking({{1, 1}}), kBorrowed);
  s.add(P, reference(8), {}, kBorrowed);
}

void cropped_top(Script& s) {
  s.sps.pic_height_in_map_units_minus1 = 67;
  s.sps.frame_cropping_flag = true;
  s.sps.frame_crop_top_offset = s.sps.frame_crop_bottom_offset = 2;
  s.add(I, reference(0), {}, {.bits = 10});
  s.add(P, reference(2), {}, {.bits = 5, .skip_rate = 80});
}

}  // namespace

std::vector<Directed> corner_streams() {
  return {
      scripted("list-1-edges", "main",
               "Edges between B_L1_16x16 macroblocks get boundary strength 1 from their list 1 vectors alone "
               "(8.7.2.1).",
               list_1_edges),
      scripted("one-picture-at-two-indices", kLowestProfile,
               "Neighbours reach one picture through two indices, so boundary strength must compare pictures "
               "(8.7.2.1).",
               one_picture_twice),
      scripted("bi-predicted-halves", "main",
               "Each half of 16x8 and 8x16 macroblocks is bi-predicted from two unlike pictures.",
               bi_predicted_halves),
      scripted(
          "long-term-modification", "main",
          "A list modification picks long_term_pic_num 2 and 1 among three long-term frames (8.2.4.3.2).",
          long_term_modification),
      scripted("constrained-intra-8x8", "high",
               "Under constrained intra prediction, I_NxN macroblocks predict their modes from Intra 8x8 "
               "ones (8.3.1.1).",
               constrained_intra_8x8),
      scripted("unequal-chroma-offsets", "high",
               "The inner chroma edges of intra macroblocks have another tC0 in Cb than in Cr (8.7.2.2).",
               unequal_chroma_offsets),
      scripted("cavlc-8x8-scaling-lists", "high",
               "Intra and inter 8x8 blocks, which CAVLC sends as four 4x4 blocks, take the 8x8 scaling lists "
               "(8.5.9).",
               cavlc_8x8_lists),
      scripted("monochrome-intra-8x8", "high",
               "Intra 8x8 macroblocks have no intra_chroma_pred_mode in a monochrome stream (7.3.5.1).",
               monochrome_intra_8x8),
      scripted("reordering-without-b-slices", kLowestProfile,
               "P frames come in a hierarchical order, and must be reordered for output (C.4.5.3).",
               [](Script& s) {
                 p_frames_in_order(s, {16, 8, 4, 12, 2, 6, 10, 14});
               }),
      scripted("shifted-list-entries", kLowestProfile,
               "Blocks predict from the entries that a list modification has shifted and freed of a "
               "duplicate (8.2.4.3).",
               shifted_entries),
      scripted("alternating-slice-types", kLowestProfile,
               "I and P slices alternate in a picture that starts with an I slice (8.2.4).",
               alternating_slices),
      scripted("mmco-4-releases-long-term", kLowestProfile,
               "Marking operation 4 with max_long_term_frame_idx_plus1 0 releases all long-term frames "
               "(8.2.5.4.4).",
               released_long_term_frames),
      scripted("gap-in-frame-num", kLowestProfile,
               "Lists and marking count on the frames that stand for a gap in frame_num (8.2.5.2).",
               gap_in_frame_num),
      scripted(
          "deeper-reordering-later", kLowestProfile,
          "No VUI tells the depth of reordering, which grows from 0 to 3 after the first frames (C.4.5.3).",
          [](Script& s) {
            s.w.tools["undeclared-reordering"] = true;
            p_frames_in_order(s, {4, 8, 16, 12, 32, 28, 24, 20});
          }),
      scripted("cropped-top", kLowestProfile, "Cropping takes four rows from each end of 1088 (7.4.2.1.1).",
               cropped_top)};
}

}  // namespace bitexact::h264
