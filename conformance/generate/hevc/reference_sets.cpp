#include "conformance/generate/hevc/reference_sets.h"

#include <algorithm>
#include <cstdlib>
#include <optional>

namespace bitexact::hevc {
namespace {

std::vector<ShortTermEntry> short_term_entries(const PlannedPicture& picture) {
  std::vector<ShortTermEntry> entries;
  for (const PlannedReference& reference : picture.references)
    if (!reference.long_term) entries.push_back({reference.poc - picture.poc, reference.used_by_curr_pic});
  sort_entries(entries);
  return entries;
}

// `rps`, as `source` shifted by `deltaRps`, if that reaches all of its entries.
std::optional<ShortTermRps> shifted_from(ShortTermRps rps, std::vector<ShortTermEntry> source, int deltaRps) {
  rps.inter_ref_pic_set_prediction_flag = true;
  rps.delta_rps_sign = deltaRps < 0;
  rps.abs_delta_rps_minus1 = std::abs(deltaRps) - 1;
  source.emplace_back();
  size_t reached = 0;
  for (const ShortTermEntry& from : source) {
    const auto to = std::find_if(rps.entries.begin(), rps.entries.end(),
                                 [&](auto& e) { return e.delta_poc == from.delta_poc + deltaRps; });
    const bool found = to != rps.entries.end();
    rps.predicted.push_back({found && to->used_by_curr_pic, found});
    reached += found;
  }
  if (deltaRps == 0 || reached != rps.entries.size()) return {};
  return rps;
}

// Mostly predicted from one of the last `reach` sets of `earlier`, where that is possible.
ShortTermRps spell_short_term(Random& random, const PlannedPicture& picture,
                              const std::vector<ShortTermRps>& earlier, size_t reach) {
  ShortTermRps rps;
  rps.entries = short_term_entries(picture);
  const int first = rps.entries.empty() ? 1 : rps.entries[0].delta_poc;
  std::vector<ShortTermRps> ways;
  ShortTermRps from = rps;
  for (; from.delta_idx_minus1 < static_cast<int>(std::min(reach, earlier.size())); ++from.delta_idx_minus1) {
    const std::vector<ShortTermEntry>& source = earlier[earlier.size() - 1 - from.delta_idx_minus1].entries;
    for (size_t j = 0; j <= source.size(); ++j)
      if (const auto way = shifted_from(from, source, first - (j < source.size() ? source[j].delta_poc : 0)))
        ways.push_back(*way);
  }
  return !ways.empty() && random.chance(75) ? random.pick(ways) : rps;
}

// 7.4.7.1 asks for the most significant bits where a recent picture has the same least significant ones.
bool is_ambiguous(const SequencePlan& plan, int index, int poc, int lsb_mask) {
  const auto clashes = [&](int other) { return other != poc && ((other - poc) & lsb_mask) == 0; };
  return std::any_of(
      plan.pictures.begin(), plan.pictures.begin() + index + 1, [&](const PlannedPicture& picture) {
        return clashes(picture.poc) || std::any_of(picture.references.begin(), picture.references.end(),
                                                   [&](auto& r) { return clashes(r.poc); });
      });
}

void spell_long_term(Random& random, const SequencePlan& plan, int index, const Sps& sps,
                     PictureHeader& header) {
  const PlannedPicture& picture = plan.pictures[index];
  const int bits = sps.Log2MaxPicOrderCntLsb();
  const int lsb_mask = sps.MaxPicOrderCntLsb() - 1;
  std::vector<PlannedReference> references = picture.references;
  std::sort(references.begin(), references.end(), [](auto& a, auto& b) { return a.poc > b.poc; });
  std::array<std::vector<LongTermEntry>, 2> groups;  // sent in full, and taken from the SPS
  std::array<int, 2> cycles{};
  for (const PlannedReference& reference : references) {
    if (!reference.long_term) continue;
    LongTermEntry entry{0, reference.poc & lsb_mask, reference.used_by_curr_pic};
    const auto& candidates = sps.long_term_candidates;
    const auto found = std::find(candidates.begin(), candidates.end(),
                                 Sps::LongTermCandidate{entry.poc_lsb_lt, entry.used_by_curr_pic_lt_flag});
    const bool from_sps =
        found != candidates.end() && groups[1].size() < candidates.size() && random.chance(80);
    if (from_sps) entry.lt_idx_sps = static_cast<int>(found - candidates.begin());
    entry.delta_poc_msb_present_flag =
        is_ambiguous(plan, index, reference.poc, lsb_mask) || random.chance(40);
    if (entry.delta_poc_msb_present_flag) {
      const int cycle = (picture.poc >> bits) - (reference.poc >> bits);
      entry.delta_poc_msb_cycle_lt = cycle - std::exchange(cycles[from_sps], cycle);
    }
    groups[from_sps].push_back(entry);
  }
  header.num_long_term_sps = static_cast<int>(groups[1].size());
  header.long_term = groups[1];
  header.long_term.insert(header.long_term.end(), groups[0].begin(), groups[0].end());
}

}  // namespace

void keep_reference_sets(Choices& choices) {
  choices.keep({"num_short_term_ref_pic_sets",
                "inter_ref_pic_set_prediction_flag",
                "delta_idx_minus1",
                "delta_rps_sign",
                "abs_delta_rps_minus1",
                "used_by_curr_pic_flag",
                "use_delta_flag",
                "num_negative_pics",
                "num_positive_pics",
                "delta_poc_s0_minus1",
                "used_by_curr_pic_s0_flag",
                "delta_poc_s1_minus1",
                "used_by_curr_pic_s1_flag",
                "long_term_ref_pics_present_flag",
                "num_long_term_ref_pics_sps",
                "lt_ref_pic_poc_lsb_sps",
                "used_by_curr_pic_lt_sps_flag",
                "slice_pic_order_cnt_lsb",
                "short_term_ref_pic_set_sps_flag",
                "short_term_ref_pic_set_idx",
                "num_long_term_sps",
                "num_long_term_pics",
                "lt_idx_sps",
                "poc_lsb_lt",
                "used_by_curr_pic_lt_flag",
                "delta_poc_msb_present_flag",
                "delta_poc_msb_cycle_lt"});
}

void offer_reference_sets(Random& random, const SequencePlan& plan, Sps& sps) {
  const int percent = random.pick({0, 50, 100});
  sps.long_term_ref_pics_present_flag = plan.has_long_term;
  for (const PlannedPicture& picture : plan.pictures) {
    if (sps.short_term_sets.size() < 64 && random.chance(percent))
      sps.short_term_sets.push_back(spell_short_term(random, picture, sps.short_term_sets, 1));
    for (const PlannedReference& reference : picture.references)
      if (reference.long_term && sps.long_term_candidates.size() < 32 && random.chance(percent / 2))
        sps.long_term_candidates.push_back(
            {reference.poc & (sps.MaxPicOrderCntLsb() - 1), reference.used_by_curr_pic});
  }
}

PictureHeader spell_references(Random& random, const SequencePlan& plan, int index, const Sps& sps) {
  const PlannedPicture& picture = plan.pictures[index];
  PictureHeader header;
  if (picture.nal.is_idr()) return header;
  header.slice_pic_order_cnt_lsb = picture.poc & (sps.MaxPicOrderCntLsb() - 1);
  const std::vector<ShortTermRps>& sets = sps.short_term_sets;
  header.short_term = spell_short_term(random, picture, sets, sets.size());
  const auto same = std::find_if(sets.begin(), sets.end(),
                                 [&](auto& set) { return set.entries == header.short_term.entries; });
  if (same != sets.end() && random.chance(70)) {
    header.short_term_ref_pic_set_sps_flag = true;
    header.short_term_ref_pic_set_idx = static_cast<int>(same - sets.begin());
    header.short_term = *same;
  }
  spell_long_term(random, plan, index, sps, header);
  return header;
}

}  // namespace bitexact::hevc
