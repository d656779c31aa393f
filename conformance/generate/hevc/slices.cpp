#include "conformance/generate/hevc/slices.h"

#include "codec/coder/drawer.h"
#include "codec/hevc/decode/references.h"
#include "codec/hevc/syntax/picture_walk.h"
#include "conformance/generate/hevc/reference_sets.h"

namespace bitexact::hevc {
namespace {

// Each cut of our choice may force two more, and the level allows 75 segments.
constexpr int kMostCuts = 24;

// Weights near 1 and small offsets, so that pictures do not saturate; and now and then any value.
void limit_weights(Random& random, const Sps& sps, const PredWeightTable& table, Choices& choices) {
  const auto near_one = [&](int cIdx) {
    return [&, cIdx](const Name&, const Range& range, int64_t) {
      const int most = (1 << table.log2_denominator(cIdx)) / 4;
      return random.chance(4) ? choices.any(range) : random.between(-most, most);
    };
  };
  for (const char* name : {"delta_luma_weight_l0", "delta_luma_weight_l1"}) choices.set(name, near_one(0));
  for (const char* name : {"delta_chroma_weight_l0", "delta_chroma_weight_l1"})
    choices.set(name, near_one(1));
  for (const char* name : {"luma_offset_l0", "luma_offset_l1"})
    choices.small(name, floor_log2(sps.WpOffsetHalfRange(0)) - 2, 40);
  for (const char* name : {"delta_chroma_offset_l0", "delta_chroma_offset_l1"})
    choices.small(name, floor_log2(sps.WpOffsetHalfRange(1)) - 2, 40);
}

// The lists of 8.3.2 in the header's order, with each picture's place in the plan for its id.
CurrentReferences references_of(const PlannedPicture& plan, const PictureHeader& header, const Sps& sps) {
  CurrentReferences references;
  std::vector<PlannedReference> left = plan.references;
  const auto take = [&](auto matches) {
    // Long-term entries with the same bits come nearest first.
    auto best = left.end();
    for (auto r = left.begin(); r != left.end(); ++r)
      if (r->used_by_curr_pic && matches(*r) && (best == left.end() || r->poc > best->poc)) best = r;
    best->used_by_curr_pic = false;
    return RefPicture{nullptr, 0, static_cast<int8_t>(best - left.begin())};
  };
  for (const ShortTermEntry& e : header.short_term.entries)
    if (e.used_by_curr_pic)
      (e.delta_poc < 0 ? references.before : references.after).push_back(take([&](auto& r) {
        return r.poc == plan.poc + e.delta_poc;
      }));
  for (const LongTermEntry& e : header.long_term)
    if (e.used_by_curr_pic_lt_flag)
      references.long_term.push_back(take(
          [&](auto& r) { return r.long_term && (r.poc & (sps.MaxPicOrderCntLsb() - 1)) == e.poc_lsb_lt; }));
  return references;
}

}  // namespace

std::vector<PlannedSegment> plan_segments(Random& random, const Sps& sps, const Pps& pps, bool sliced) {
  const TileLayout tiles(sps, pps);
  const int cuts = sliced ? random.pick({0, 1, 2, 4, 12}) : 0;
  int cuts_left = kMostCuts;
  std::vector<PlannedSegment> segments;
  CtbSpan slice;
  CtbSpan segment;
  for (int CtbAddrInTs = 0; CtbAddrInTs < sps.PicSizeInCtbsY(); ++CtbAddrInTs) {
    const CtbBoundary at = tiles.boundary_before(CtbAddrInTs);
    const bool wavefronts = pps.entropy_coding_sync_enabled_flag;
    const int odds = cuts > 0 && at.starts_tile ? sps.PicSizeInCtbsY() / 2 : at.starts_row ? 3 * cuts : cuts;
    const bool wanted =
        cuts_left > 0 && random.between(0, sps.PicSizeInCtbsY() - 1) < odds && segment.may_end(at);
    const bool as_slice =
        wanted && (!pps.dependent_slice_segments_enabled_flag || random.chance(50)) && slice.may_end(at);
    cuts_left -= wanted;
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

SliceHeaderDrawer::SliceHeaderDrawer(Random& random, Diagnostics& diagnostics, const PlannedPicture& plan,
                                     SliceSegment first, int first_collocated)
    : random_(random),
      diagnostics_(diagnostics),
      plan_(plan),
      segment_(std::move(first)),
      first_collocated_(first_collocated),
      qp_(random.chance(70) ? random.between(18, 42) : random.between(-segment_.sps().QpBdOffset(0), 51)) {}

// All slices of a picture must name the same one.
void SliceHeaderDrawer::check_collocated(const SliceHeader& sh) {
  if (sh.slice_type == kSliceI || !sh.picture.slice_temporal_mvp_enabled_flag) return;
  const RefPicLists lists(references_of(plan_, sh.picture, segment_.sps()), sh);
  const int8_t id = lists.list[sh.collocated_from_l0_flag ? 0 : 1][sh.collocated_ref_idx].id;
  if (plan_.references[id].decoding_order < first_collocated_ || collocated_.value_or(id) != id)
    invalid("7.4.7.1", "the slice names a collocated picture that it may not");
  collocated_ = id;
}

const SliceSegment& SliceHeaderDrawer::draw(const PlannedSegment& planned) {
  SliceSegment next = segment_;
  SliceSegmentHeader& h = next.header;
  h.first_slice_segment_in_pic_flag = planned.slice_segment_address == 0;
  h.slice_segment_address = planned.slice_segment_address;
  h.dependent_slice_segment_flag = planned.dependent;
  if (!planned.dependent) {
    h.slice = {};
    h.slice.picture = segment_.header.slice.picture;
    if (h.slice.picture.NumPicTotalCurr() > 0)
      h.slice.slice_type = random_.chance(8) ? kSliceI : random_.chance(35) ? kSliceP : kSliceB;
  }
  h.offset_len_minus1 = random_.chance(80) ? 0 : random_.between(0, 31);

  Choices choices(random_);
  keep_reference_sets(choices);
  choices.keep({"dependent_slice_segment_flag", "slice_segment_address", "slice_type", "pic_output_flag",
                "slice_temporal_mvp_enabled_flag", "num_entry_point_offsets"});
  const int slice_qp_delta = qp_ - 26 - next.pps().init_qp_minus26;
  choices.within("slice_qp_delta", slice_qp_delta - 3, slice_qp_delta + 3);
  limit_weights(random_, next.sps(), h.slice.weights, choices);
  for (const char* name : {"num_ref_idx_l0_active_minus1", "num_ref_idx_l1_active_minus1"})
    choices.small(name, 3, 100);
  for (const char* name : {"slice_sao_luma_flag", "slice_sao_chroma_flag"}) choices.chance(name, 75);
  for (const char* name : {"slice_deblocking_filter_disabled_flag", "mvd_l1_zero_flag"})
    choices.chance(name, 25);
  choices.small("slice_segment_header_extension_length", 3, 20);
  Headers<Drawer> drawer(choices, diagnostics_);
  slice_segment_header_rest(drawer, next);
  check_collocated(h.slice);
  return segment_ = std::move(next);
}

}  // namespace bitexact::hevc
