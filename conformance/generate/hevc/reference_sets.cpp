#include "conformance/generate/hevc/reference_sets.h"

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "codec/coder/drawer.h"
#include "conformance/generate/redraw.h"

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
  if (deltaRps == 0 || rps.abs_delta_rps_minus1 > 32767 || reached != rps.entries.size()) return {};
  return rps;
}

// Mostly predicted from one of the last `reach` sets of `earlier`, where that is possible.
ShortTermRps spell_short_term(Recipe& recipe, const PlannedPicture& picture,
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
  return !ways.empty() && recipe.flag("inter_ref_pic_set_prediction_flag", 75) ? recipe.random.pick(ways)
                                                                               : rps;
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

RefPicture reference_to(const PlannedPicture& picture, int poc) {
  const auto found = std::find_if(picture.references.begin(), picture.references.end(),
                                  [&](auto& reference) { return reference.poc == poc; });
  return {nullptr, 0, static_cast<int8_t>(found - picture.references.begin())};
}

void spell_long_term(Recipe& recipe, const SequencePlan& plan, int index, const Sps& sps,
                     PictureHeader& header, std::vector<RefPicture>& used) {
  const PlannedPicture& picture = plan.pictures[index];
  const int bits = sps.Log2MaxPicOrderCntLsb();
  const int lsb_mask = sps.MaxPicOrderCntLsb() - 1;
  const auto& candidates = sps.long_term_candidates;
  std::vector<PlannedReference> left = picture.references;
  std::erase_if(left, [](auto& reference) { return !reference.long_term; });
  std::sort(left.begin(), left.end(), [](auto& a, auto& b) { return a.poc > b.poc; });
  for (const bool from_sps : {true, false}) {
    int last_cycle = 0;
    for (PlannedReference& reference : left) {
      if (!reference.long_term) continue;  // it is spelt
      LongTermEntry entry{0, reference.poc & lsb_mask, reference.used_by_curr_pic};
      const Sps::LongTermCandidate wanted{entry.poc_lsb_lt, entry.used_by_curr_pic_lt_flag};
      if (from_sps) {
        std::vector<int> places;
        for (int i = 0; i < std::ssize(candidates); ++i)
          if (candidates[i] == wanted) places.push_back(i);
        if (places.empty() || header.long_term.size() == candidates.size() ||
            !recipe.flag("num_long_term_sps", 80))
          continue;
        entry.lt_idx_sps = recipe.random.pick(places);
        ++header.num_long_term_sps;
      }
      const int cycle = (picture.poc >> bits) - (reference.poc >> bits);
      entry.delta_poc_msb_present_flag = is_ambiguous(plan, index, reference.poc, lsb_mask) ||
                                         (cycle >= 0 && recipe.flag("delta_poc_msb_present_flag", 40));
      if (entry.delta_poc_msb_present_flag)
        entry.delta_poc_msb_cycle_lt = cycle - std::exchange(last_cycle, cycle);
      header.long_term.push_back(entry);
      if (reference.used_by_curr_pic) used.push_back(reference_to(picture, reference.poc));
      reference.long_term = false;
    }
  }
}

// No picture has it, so its order counts may lie as far apart as the syntax allows.
ShortTermRps any_short_term_set(Recipe& recipe, const Sps& sps) {
  const int most = sps.highest_sub_layer().max_dec_pic_buffering_minus1;
  Choices choices = recipe.choices();
  for (const char* name : {"delta_poc_s0_minus1", "delta_poc_s1_minus1", "abs_delta_rps_minus1"})
    choices.small(name, 4, 100);
  return redraw([&] {
    ShortTermRps rps;
    Headers<Drawer> drawer(choices, recipe.diagnostics);
    st_ref_pic_set(drawer, rps, sps.short_term_sets, false, most);
    if (std::ssize(rps.entries) > most) invalid("7.4.8", "the set is larger than the DPB");
    // Equations 7-61 and 7-62 leave out an entry that is shifted onto the current picture. HM and FFmpeg do
    // not.
    const auto kept =
        std::count_if(rps.predicted.begin(), rps.predicted.end(), [](auto& e) { return e.use_delta_flag; });
    if (kept > std::ssize(rps.entries) && !recipe.has("entries-on-current-picture"))
      invalid("7.4.8", "a set names the current picture");
    return rps;
  });
}

void offer_short_term_sets(Recipe& recipe, const SequencePlan& plan, Sps& sps) {
  Random& random = recipe.random;
  const int pictures = static_cast<int>(std::min<size_t>(plan.pictures.size(), 64));
  const int drawn = random.chance(30)   ? 0
                    : random.chance(12) ? random.pick({33, 64})
                                        : random.between(1, std::min(pictures + 2, 64));
  const int count = recipe.steer("num_short_term_ref_pic_sets", {0, 64}, drawn);
  for (int i = 0; i < count; ++i) {
    const bool planned = pictures > 0 && random.chance(80);
    const PlannedPicture* picture = planned ? &plan.pictures[(i + 1) % pictures] : nullptr;
    sps.short_term_sets.push_back(planned ? spell_short_term(recipe, *picture, sps.short_term_sets, 1)
                                          : any_short_term_set(recipe, sps));
  }
}

void offer_long_term_pictures(Recipe& recipe, const SequencePlan& plan, Sps& sps) {
  Random& random = recipe.random;
  const int lsb_mask = sps.MaxPicOrderCntLsb() - 1;
  std::vector<Sps::LongTermCandidate> planned;
  for (const PlannedPicture& picture : plan.pictures)
    for (const PlannedReference& reference : picture.references)
      if (reference.long_term) planned.push_back({reference.poc & lsb_mask, reference.used_by_curr_pic});
  const int count =
      recipe.steer("num_long_term_ref_pics_sps", {0, 32}, random.pick({0, 0, 1, 2, 3, 4, 5, 9, 32}));
  for (int i = 0; i < count; ++i)
    sps.long_term_candidates.push_back(
        !planned.empty() && random.chance(75)
            ? random.pick(planned)
            : Sps::LongTermCandidate{recipe.any("lt_ref_pic_poc_lsb_sps", {0, lsb_mask}),
                                     recipe.flag("used_by_curr_pic_lt_sps_flag", 50)});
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

void offer_reference_sets(Recipe& recipe, const SequencePlan& plan, Sps& sps) {
  offer_short_term_sets(recipe, plan, sps);
  sps.long_term_ref_pics_present_flag = plan.has_long_term;
  if (plan.has_long_term) offer_long_term_pictures(recipe, plan, sps);
}

PictureHeader spell_references(Recipe& recipe, const SequencePlan& plan, int index, const Sps& sps,
                               CurrentReferences& references) {
  const PlannedPicture& picture = plan.pictures[index];
  PictureHeader header;
  if (picture.nal.is_idr()) return header;
  header.slice_pic_order_cnt_lsb = picture.poc & (sps.MaxPicOrderCntLsb() - 1);
  const std::vector<ShortTermRps>& sets = sps.short_term_sets;
  header.short_term = spell_short_term(recipe, picture, sets, sets.size());
  std::vector<int> same;
  for (int i = 0; i < std::ssize(sets); ++i)
    if (sets[i].entries == header.short_term.entries) same.push_back(i);
  if (!same.empty() && recipe.flag("short_term_ref_pic_set_sps_flag", 70)) {
    header.short_term_ref_pic_set_sps_flag = true;
    header.short_term_ref_pic_set_idx = recipe.random.pick(same);
    header.short_term = sets[header.short_term_ref_pic_set_idx];
  }
  for (const ShortTermEntry& e : header.short_term.entries)
    if (e.used_by_curr_pic)
      (e.delta_poc < 0 ? references.before : references.after)
          .push_back(reference_to(picture, picture.poc + e.delta_poc));
  spell_long_term(recipe, plan, index, sps, header, references.long_term);
  return header;
}

}  // namespace bitexact::hevc
