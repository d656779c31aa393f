#include "conformance/generate/hevc/slices.h"

#include "codec/hevc/syntax/picture_walk.h"
#include "conformance/generate/hevc/header_drawer.h"
#include "conformance/generate/hevc/reference_sets.h"
#include "conformance/generate/redraw.h"

namespace bitexact::hevc {
namespace {

// Weights near 1 and small offsets, so that pictures do not saturate; and `wild` times in 1000, any value.
void limit_weights(Random& random, const Sps& sps, const PredWeightTable& table, int wild, Choices& choices) {
  const auto near_one = [&](int cIdx) {
    return [&, cIdx, wild](const Range& range) {
      const int most = (1 << table.log2_denominator(cIdx)) / 4;
      return random.between(0, 999) < wild ? choices.any(range) : random.between(-most, most);
    };
  };
  for (const char* name : {"delta_luma_weight_l0", "delta_luma_weight_l1"}) choices.set(name, near_one(0));
  for (const char* name : {"delta_chroma_weight_l0", "delta_chroma_weight_l1"})
    choices.set(name, near_one(1));
  for (const char* name : {"luma_offset_l0", "luma_offset_l1"})
    choices.small(name, floor_log2(sps.WpOffsetHalfRange(0)) - 2, wild);
  for (const char* name : {"delta_chroma_offset_l0", "delta_chroma_offset_l1"})
    choices.small(name, floor_log2(sps.WpOffsetHalfRange(1)) - 2, wild);
}

// The slice is deblocked as the one before it.
void keep_deblocking(const SliceHeader& before, Choices& choices) {
  choices.prefer("deblocking_filter_override_flag", before.deblocking_filter_override_flag);
  choices.prefer("slice_deblocking_filter_disabled_flag", before.slice_deblocking_filter_disabled_flag);
  choices.prefer("slice_beta_offset_div2", before.slice_beta_offset_div2);
  choices.prefer("slice_tc_offset_div2", before.slice_tc_offset_div2);
  choices.prefer("slice_loop_filter_across_slices_enabled_flag",
                 before.slice_loop_filter_across_slices_enabled_flag);
}

int draw_qp(Recipe& recipe, const Sps& sps) {
  Random& random = recipe.random;
  return static_cast<int>(random.chance(55) ? random.between(16, 40) : any_in(random, recipe.slice_qps(sps)));
}

// About `cuts` times by choice, and wherever that forces another.
std::vector<PlannedSegment> cut(Recipe& recipe, const Sps& sps, const Pps& pps, int cuts) {
  const TileLayout tiles(sps, pps);
  Random& random = recipe.random;
  std::vector<PlannedSegment> segments;
  CtbSpan slice;
  CtbSpan segment;
  for (int CtbAddrInTs = 0; CtbAddrInTs < sps.PicSizeInCtbsY(); ++CtbAddrInTs) {
    const CtbBoundary at = tiles.boundary_before(CtbAddrInTs);
    const bool wavefronts = pps.entropy_coding_sync_enabled_flag;
    const int odds = cuts > 0 && at.starts_tile ? sps.PicSizeInCtbsY() / 2 : at.starts_row ? 3 * cuts : cuts;
    const bool wanted = random.between(0, sps.PicSizeInCtbsY() - 1) < odds && segment.may_end(at);
    const bool as_slice =
        wanted &&
        (!pps.dependent_slice_segments_enabled_flag || !recipe.flag("dependent_slice_segment_flag", 50)) &&
        slice.may_end(at);
    const bool new_slice = CtbAddrInTs == 0 || as_slice || !slice.may_go_on(at, wavefronts);
    const bool new_segment = new_slice || (wanted && pps.dependent_slice_segments_enabled_flag) ||
                             !segment.may_go_on(at, wavefronts);
    if (new_segment) segments.push_back({tiles.CtbAddrTsToRs[CtbAddrInTs], 0, !new_slice});
    slice.pass(at, new_slice);
    segment.pass(at, new_segment);
    ++segments.back().ctbs;
  }
  return segments;
}

}  // namespace

std::vector<PlannedSegment> plan_segments(Recipe& recipe, const Sps& sps, const Pps& pps, bool sliced) {
  const Level* level = level_of(sps.ptl.general_level_idc);
  const int wanted = recipe.has("many-slices") ? 70 : recipe.random.pick({0, 1, 1, 2, 2, 4, 4, 12, 12, 40});
  for (int cuts = sliced ? wanted : 0;; cuts = cuts * 3 / 4) {
    std::vector<PlannedSegment> segments = cut(recipe, sps, pps, cuts);
    if (level == nullptr || std::ssize(segments) <= level->MaxSliceSegmentsPerPicture) return segments;
  }
}

SliceHeaderDrawer::SliceHeaderDrawer(Recipe& recipe, const PlannedPicture& plan, SliceSegment first,
                                     CurrentReferences references, int first_collocated)
    : recipe_(recipe),
      plan_(plan),
      segment_(std::move(first)),
      references_(std::move(references)),
      first_collocated_(first_collocated),
      qp_(draw_qp(recipe, segment_.sps())) {}

// All slices of a picture must name the same one.
void SliceHeaderDrawer::check_collocated(const SliceHeader& sh) {
  if (sh.slice_type == kSliceI || !sh.picture.slice_temporal_mvp_enabled_flag) return;
  const RefPicLists lists(references_, sh);
  const int8_t id = lists.list[sh.collocated_from_l0_flag ? 0 : 1][sh.collocated_ref_idx].id;
  if (plan_.references[id].decoding_order < first_collocated_ || collocated_.value_or(id) != id)
    invalid("7.4.7.1", "the slice names a collocated picture that it may not");
  collocated_ = id;
}

void SliceHeaderDrawer::plan_slice(SliceHeader& sh, bool first, Choices& choices) {
  Random& random = recipe_.random;
  const SliceHeader& before = segment_.header.slice;
  sh = {};
  sh.picture = before.picture;
  if (sh.picture.NumPicTotalCurr() > 0)
    sh.slice_type = recipe_.steer("slice_type", {kSliceB, kSliceI},
                                  random.chance(6)    ? kSliceI
                                  : random.chance(35) ? kSliceP
                                                      : kSliceB);
  keep_reference_sets(choices);
  choices.keep({"slice_type", "pic_output_flag", "slice_temporal_mvp_enabled_flag"});
  if (recipe_.has("reserved-values")) choices.set("slice_reserved_flag", [&] { return random.chance(50); });
  const int qp = first               ? qp_
                 : random.chance(30) ? draw_qp(recipe_, segment_.sps())
                                     : qp_ + random.between(-3, 3);
  if (recipe_.shuns_high_qps(segment_.sps()))
    for (const char* name : {"slice_cb_qp_offset", "slice_cr_qp_offset"}) choices.within(name, -12, 0);
  choices.prefer("slice_qp_delta", qp - 26 - segment_.pps().init_qp_minus26);
  limit_weights(random, segment_.sps(), sh.weights, recipe_.has("extreme-weights") ? 150 : 0, choices);
  for (const char* name : {"num_ref_idx_l0_active_minus1", "num_ref_idx_l1_active_minus1"})
    choices.small(name, 3, 100);
  for (const char* name : {"slice_sao_luma_flag", "slice_sao_chroma_flag"}) choices.chance(name, 75);
  for (const char* name : {"slice_deblocking_filter_disabled_flag", "mvd_l1_zero_flag"})
    choices.chance(name, 25);
  choices.small("five_minus_max_num_merge_cand", 1, 500);
  if (recipe_.has("uneven-filters")) return;
  if (!first) keep_deblocking(before, choices);
  // A slice without filters has the PPS's value of this flag.
  if (segment_.sps().sample_adaptive_offset_enabled_flag)
    choices.prefer("slice_loop_filter_across_slices_enabled_flag", 1);
}

const SliceSegment& SliceHeaderDrawer::try_segment(const PlannedSegment& planned) {
  HeaderDrawer drawer(recipe_);
  Choices& choices = drawer.choices;
  SliceSegment next = segment_;
  SliceSegmentHeader& h = next.header;
  h.first_slice_segment_in_pic_flag = planned.slice_segment_address == 0;
  h.slice_segment_address = planned.slice_segment_address;
  h.dependent_slice_segment_flag = planned.dependent;
  if (!planned.dependent) plan_slice(h.slice, h.first_slice_segment_in_pic_flag, choices);
  // The writer finds the entry points, and lengthens their offsets if it must.
  h.offset_len_minus1 = recipe_.random.chance(70) ? recipe_.steer("offset_len_minus1", {0, 31}, 0)
                                                  : recipe_.any("offset_len_minus1", {0, 31});
  choices.keep({"dependent_slice_segment_flag", "slice_segment_address"});
  choices.small("slice_segment_header_extension_length", 3, 60);
  choices.small("slice_segment_header_extension_data_byte", 1, 400);  // zeros need emulation prevention
  slice_segment_header_rest(drawer.coder, next);
  check_collocated(h.slice);
  return segment_ = std::move(next);
}

SliceSegment SliceHeaderDrawer::draw(const PlannedSegment& planned) {
  return redraw([&] { return try_segment(planned); });
}

}  // namespace bitexact::hevc
