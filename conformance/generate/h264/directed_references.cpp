// Bookkeeping that chance meets too seldom: of reference pictures, their order and their weights, and of
// sequences.
#include "conformance/generate/h264/script.h"
#include "conformance/generate/tags.h"

namespace bitexact::h264 {
namespace {

// The oldest frame that frame_num can tell from the current one is moved to the front, and then released.
void oldest_reference(Script& s) {
  s.sps.pic_order_cnt_type = 1;
  s.sps.offset_for_ref_frame = {1, 3, 2};
  s.sps.num_ref_frames_in_pic_order_cnt_cycle = 3;
  s.sps.max_num_ref_frames = 2;
  s.add(I, reference(0));
  for (int i = 1; i < 15; ++i)
    s.add(P, reference(2 * i), i > 1 ? marking({{1, 0}}) : Script::Edit{}, {.bits = 2, .skip_rate = 80});
  s.add(
      P, reference(30),
      [](SliceHeader& h) {
        modification({{0, 14}}, 2)(h);
        marking({{1, 14}})(h);
      },
      kLight);
  s.add(P, reference(32), {}, kLight);
}

// Each frame or field becomes a long-term picture. The last ones predict from all of them.
void sixteen_long_term_frames(Script& s, bool fields) {
  s.sps.max_num_ref_frames = 16;
  s.sps.log2_max_frame_num_minus4 = 1;
  if (fields) s.interlace(false);
  s.add(I, reference(0), [](SliceHeader& h) { h.marking.long_term_reference_flag = true; });
  for (int i = 1; i < 16; ++i)
    s.add(P, frame_or_fields(2 * i, fields, true),
          [i](SliceHeader& h) {
            marking({{6, 0, 0, i}})(h);
            if (i == 1 && !h.bottom_field_flag)
              h.marking.operations.insert(h.marking.operations.begin(), {4, 0, 0, 0, 16});
          },
          {.bits = 10, .skip_rate = 50, .intra_rate = 30});
  const int count = fields ? 32 : 16;
  const SliceStyle borrowed{.bits = 5, .skip_rate = 5, .intra_rate = 0};
  s.add(P, frame_or_fields(32, fields, false), modification({{2, 0, count - 1}, {2, 0, 0}}, count), borrowed);
  if (s.w.profile.has(tool::kBSlices)) s.add(B, frame_or_fields(34, fields, false), {}, borrowed);
  s.add(P, reference(40), marking({{2, 0, 15}}), borrowed);
}

void longest_gap(Script& s) {
  s.sps.gaps_in_frame_num_value_allowed_flag = true;
  s.sps.log2_max_frame_num_minus4 = 12;
  s.sps.pic_order_cnt_type = 2;
  s.sps.max_num_ref_frames = 2;
  s.add(I, reference(0), [](SliceHeader& h) { h.marking.long_term_reference_flag = true; });
  s.add(P, {.gap = 65534}, modification({{2, 0, 0}}, 1), kLight);
  s.add(P, {}, {}, kLight);
  s.add(P, {.reference = false, .gap = 1}, modification({{2, 0, 0}}, 1), kLight);
}

void gap_frames_in_b_lists(Script& s) {
  s.sps.gaps_in_frame_num_value_allowed_flag = true;
  s.sps.max_num_ref_frames = 5;
  s.add(I, reference(0));
  s.add(I, {.gap = 2, .poc = {8, 8}});
  s.add(B, non_reference(4), {}, kLight);
}

void negative_order_after_restart(Script& s) {
  s.add(I, reference(0));
  s.add(P, reference(2), {}, kLight);
  s.add(P, {.restarts = true, .poc = {4, 4}}, {}, kLight);
  s.add(P, non_reference(-2), {}, kLight);
  s.add(P, reference(2), {}, kLight);
}

void implicit_weights_with_restart(Script& s) {
  s.pps.weighted_bipred_idc = 2;
  s.add(I, reference(0));
  s.add(I, reference(8));
  s.add(B, {.restarts = true, .poc = {42, 42}}, {}, kLight);
  s.add(I, reference(6));
  s.add(B, non_reference(2), {}, kLight);
  s.add(B, non_reference(13), {}, kLight);
}

// From a count before the restart, pic_order_cnt_lsb would seem to wrap.
void wrap_after_restart(Script& s) {
  s.sps.log2_max_pic_order_cnt_lsb_minus4 = 2;
  s.pps.weighted_bipred_idc = 2;
  s.add(I, reference(0));
  s.add(P, reference(20), {}, kLight);
  s.begin(non_reference(40));
  for (int third = 0; third < 3; ++third) s.composer.slice(s.slice(P, 27 * third), 27, kLight);
  s.composer.end_picture();
  s.add(P, {.restarts = true, .poc = {42, 42}}, {}, kLight);
  s.add(I, reference(6));
  s.add(B, non_reference(2), {}, kLight);
}

// Each entry has one end of a range, and beside it values that keep the samples from saturating.
void extreme_weights(Script& s) {
  s.pps.weighted_pred_flag = true;
  s.pps.weighted_bipred_idc = 1;
  constexpr std::array<std::pair<int, int>, 4> kEnds{{{127, 0}, {-128, 127}, {127, -128}, {1, 127}}};
  const auto weigh = [&](SliceHeader& h) {
    h.luma_log2_weight_denom = h.chroma_log2_weight_denom = 7;
    for (ListSyntax& list : h.lists)
      for (const auto& [weight, offset] : kEnds)
        list.weights.push_back({true, true, {weight, weight, weight}, {offset, offset, offset}});
  };
  for (int i = 0; i < 4; ++i) s.add(I, reference(4 * i), {}, kLight);
  s.add(P, non_reference(14), weigh, kLight);
  if (s.w.profile.has(tool::kBSlices)) s.add(B, non_reference(16), weigh, kLight);
  s.w.note("extreme-weights");
}

// A buffer of two frames has put out all but the last two when the IDR picture comes.
void dropped_pictures(Script& s) {
  s.sps.max_num_ref_frames = 2;
  s.add(I, reference(0));
  for (const int poc : {2, 4, 6}) s.add(P, reference(poc), {}, kLight);
  s.add(I, {.idr = true}, [](SliceHeader& h) { h.marking.no_output_of_prior_pics_flag = true; });
  s.w.note("no-output-of-prior-pics");
  s.w.add_tag(tag::kOpenOutput);
}

void sequence_changes(Script& s) {
  for (int i = 0; i < 3; ++i) {
    s.sps.log2_max_frame_num_minus4 = i;
    s.sps.pic_width_in_mbs_minus1 = 8 + i / 2;
    s.add(I, reference(0), {}, kLight);
    if (s.w.profile.has(tool::kInter)) s.add(P, reference(2), {}, kLight);
  }
  s.w.note("new-sequence");
  s.w.note("size-change");
}

// The distances of 8.4.1.2.3 and 8.4.3 are clipped to 8 bits, in both directions.
void distant_references(Script& s) {
  s.sps.log2_max_pic_order_cnt_lsb_minus4 = 12;
  s.pps.weighted_bipred_idc = 2;
  s.add(I, reference(0));
  s.add(P, reference(400), {}, kLight);
  for (const int poc : {4, 200, 396, 410, 32767})
    s.add(
        B, non_reference(poc), [](SliceHeader& h) { h.direct_spatial_mv_pred_flag = false; }, kLight);
}

void format_change(Script& s) {
  for (const int chroma_format_idc : {1, 0, s.w.profile.chroma_format_idc}) {
    s.sps.chroma_format_idc = chroma_format_idc;
    s.add(I, reference(0));
    if (s.w.profile.has(tool::kInter)) s.add(P, reference(2), {}, kLight);
    s.sps.bit_depth_luma_minus8 = s.sps.bit_depth_chroma_minus8 = s.w.profile.bit_depth - 8;
  }
  s.w.note("format-change");
}

}  // namespace

std::vector<Directed> reference_streams() {
  return {
      scripted("oldest-reference", kLowestProfile,
               "A list modification and a marking name a frame that is MaxFrameNum - 1 steps old (8.2.4.1).",
               oldest_reference),
      scripted("sixteen-long-term-frames", kLowestProfile,
               "Blocks predict from 16 long-term frames (8.2.4.2.1).",
               [](Script& s) { sixteen_long_term_frames(s, false); }),
      scripted("thirty-two-long-term-fields", "main", "Blocks predict from 32 long-term fields (8.2.4.2.5).",
               [](Script& s) { sixteen_long_term_frames(s, true); }),
      scripted("longest-gap", kLowestProfile,
               "A long-term frame outlasts a gap of 65534 values of frame_num (8.2.5.2).", longest_gap),
      scripted("gap-frames-in-b-lists", "main",
               "With order count type 0, the lists of a B slice leave out the frames of a gap (8.2.4.2.3).",
               gap_frames_in_b_lists),
      scripted("negative-order-after-mmco-5", kLowestProfile,
               "A picture follows marking operation 5, and precedes its picture in output order (8.2.1.1, "
               "C.4.5.3).",
               negative_order_after_restart),
      scripted("implicit-weights-with-mmco-5", "main",
               "A picture with marking operation 5 weighs by its old order count, and later ones by its new "
               "one (8.2.1).",
               implicit_weights_with_restart),
      scripted("wrap-after-mmco-5", "main",
               "After marking operation 5, order counts go on from 0, and not from an older count (8.2.1.1).",
               wrap_after_restart),
      scripted("extreme-weights", "main", "Weights and offsets are at both ends of their range (7.4.3.2).",
               extreme_weights),
      scripted(
          "dropped-pictures", kLowestProfile,
          "no_output_of_prior_pics_flag drops the frames that have not been bumped yet (C.4.4, C.4.5.3).",
          dropped_pictures),
      scripted("size-change", kLowestProfile,
               "An SPS gets new content at one IDR picture, and a new size at the next (7.4.1.2.1).",
               sequence_changes),
      scripted("distant-references", "main",
               "Temporal direct vectors and implicit weights span distances up to 2^15 - 1 (8.4.1.2.3).",
               distant_references),
      scripted("format-change", "high",
               "The chroma format and the bit depth change at IDR pictures (7.4.1.2.1).", format_change)};
}

}  // namespace bitexact::h264
