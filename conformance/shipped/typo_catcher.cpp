#include "conformance/shipped/typo_catcher.h"

#include <map>

#include "conformance/system/lists.h"
#include "conformance/system/parallel.h"

namespace bitexact {
namespace {

using probed::Effect;

// How many further streams are tried on a typo: one that is missed, and one that only a worse vector catches.
constexpr int kSearches = 60;
constexpr int kBetterSearches = 12;

}  // namespace

// The best first, and among equals the quickest.
Candidates TypoCatcher::in_order(const ProfileTools* profile) {
  std::multimap<std::pair<Standing, size_t>, Candidate*> sorted;
  for (Candidate* candidate : list_.chosen)
    if (suits(candidate, profile) && candidate->stands_at(Standing::tagged))
      sorted.insert({{candidate->standing(), candidate->witness.bytes}, candidate});
  Candidates candidates;
  for (const auto& [key, candidate] : sorted) candidates.push_back(candidate);
  return candidates;
}

// Looks for a vector better than `best` that catches the typo: among those just added, and then in the
// pool.
Candidate* TypoCatcher::search(const TableTypo& typo, const ProfileTools* profile, Candidate* best,
                               size_t first_added) {
  const auto improves = [&](Candidate* candidate) {
    const Standing wanted =
        best == nullptr ? Standing::tagged : Standing{static_cast<int>(best->standing()) - 1};
    return suits(candidate, profile) && candidate->may_stand_at(wanted) && candidate->witness.reads(typo);
  };
  const auto take_if_better = [&](Candidate* candidate) {
    if (candidate->witness.effect_of(typo) == Effect::none) return;
    candidate->standing();
    if (improves(candidate)) best = candidate;
  };
  for (size_t i = first_added; i < list_.chosen.size(); ++i)
    if (improves(list_.chosen[i])) take_if_better(list_.chosen[i]);
  int misses = 0;
  for (size_t n = 0; n < list_.pool.size() && misses < (best == nullptr ? kSearches : kBetterSearches); ++n) {
    // A stride spreads the tries over the directed streams and the profiles.
    Candidate* candidate = list_.pool[n * 7919 % list_.pool.size()].get();
    if (!improves(candidate) || contains(list_.chosen, candidate)) continue;
    take_if_better(candidate);
    ++misses;
  }
  if (best != nullptr) add_once(list_.chosen, best);
  return best;
}

void TypoCatcher::catch_in(const ProfileTools* profile) {
  std::vector<size_t> open;
  for (size_t i = 0; i < typos_.size(); ++i) {
    const bool done = catchers_[i] != nullptr && suits(catchers_[i], profile);
    if (typos_[i].reach.possible_in(profile) && !done && !impossible_.contains(i)) open.push_back(i);
  }
  const Candidates candidates = in_order(profile);
  std::vector<const Witness*> witnesses;
  for (const Candidate* candidate : candidates) witnesses.push_back(&candidate->witness);
  std::vector<Catcher> catches;
  map_in_order(
      open.size(), default_jobs(), [&](size_t i) { return first_catch(typos_[open[i]], witnesses); },
      [&](size_t, const Catcher& catcher) { catches.push_back(catcher); });
  const size_t first_added = list_.chosen.size();
  Words missed;
  for (size_t i = 0; i < open.size(); ++i) {
    const auto [effect, witness] = catches[i];
    if (effect == Effect::impossible) {
      impossible_.insert(open[i]);
      continue;
    }
    Candidate* catcher = effect == Effect::none ? nullptr : candidates[witness];
    catchers_[open[i]] = search(typos_[open[i]], profile, catcher, first_added);
    if (catchers_[open[i]] == nullptr) missed.push_back(typos_[open[i]].name);
  }
  list_.report("typos of " + (profile != nullptr ? profile->name : "all profiles"), missed);
}

}  // namespace bitexact
