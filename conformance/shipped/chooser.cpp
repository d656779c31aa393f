#include "conformance/shipped/chooser.h"

#include <memory>
#include <queue>
#include <set>

#include "conformance/generate/directed.h"
#include "conformance/shipped/candidate.h"
#include "conformance/system/lists.h"
#include "conformance/system/parallel.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

using probed::Effect;

constexpr int kBatch = 60;  // seeds
constexpr int kLeastBatches = 2;
constexpr int kMostBatches = 20;
constexpr int kRareSeeds = 12;
constexpr int kRareVectors = 2;
constexpr int kRareBatches = 3;
constexpr int kSpares = 8;
constexpr int kLongStream = 8;  // pictures
constexpr int kDirectedSeeds = 6;
constexpr int kWiderDirectedSeeds = 2;
// How many further streams are tried on a typo: one that is missed, and one that only a worse vector catches.
constexpr int kSearches = 60;
constexpr int kBetterSearches = 12;
// What a vector costs beside its bytes: a line in each report, and a start of the decoder.
constexpr size_t kVectorCost = 4000;

constexpr Standing kStandings[] = {Standing::passed_by_all, Standing::passed_by_ffmpeg, Standing::confirmed,
                                   Standing::tagged, Standing::out_of_default_run};

class SuiteChooser {
 public:
  explicit SuiteChooser(Codec codec) : codec_(codec), jury_(codec) {}

  std::vector<GeneratedVector> run() {
    add_directed();
    for (const ProfileTools& profile : profile_tools(codec_))
      if (profile.common) cover_common(profile);
    for (const ProfileTools& profile : profile_tools(codec_))
      if (!profile.common) cover_rare(profile);
    drop_needless();
    for (const ProfileTools& profile : profile_tools(codec_))
      if (profile.common) {
        add_spares(profile);
        catch_typos(&profile);
      }
    catch_typos(nullptr);
    std::vector<GeneratedVector> vectors;
    for (const Candidate* candidate : chosen_) vectors.push_back(candidate->vector);
    return vectors;
  }

 private:
  using Candidates = std::vector<Candidate*>;

  static bool suits(const Candidate* candidate, const ProfileTools* profile) {
    return profile == nullptr || profile->has(candidate->witness.coverage.tools);
  }

  // A directed stream may have no form in a wider profile.
  Candidates draw(const std::vector<GenerateRequest>& requests) {
    std::vector<std::unique_ptr<Candidate>> made(requests.size());
    Candidates drawn;
    const auto make = [&](size_t i) {
      try {
        made[i] = std::make_unique<Candidate>(requests[i], jury_);
      } catch (const Error& error) {
        if (error.kind() != ErrorKind::usage || requests[i].directed.empty() || requests[i].profile.empty())
          throw;
      }
    };
    const auto keep = [&](size_t i) {
      if (made[i]) drawn.push_back(pool_.emplace_back(std::move(made[i])).get());
    };
    run_in_order({requests.size(), make, keep, {}}, default_jobs());
    return drawn;
  }

  void add_directed() {
    for (const Directed& directed : directed_streams(codec_)) {
      std::vector<GenerateRequest> own;
      std::vector<GenerateRequest> wider;
      for (uint64_t seed = 0; seed < kDirectedSeeds; ++seed) {
        own.push_back({.codec = codec_, .seed = seed, .profile = "", .directed = directed.name});
        for (const ProfileTools& profile : profile_tools(codec_))
          if (seed < kWiderDirectedSeeds && profile.common && profile.name != directed.profile &&
              profile.has(tools_of(codec_, directed.profile)))
            wider.push_back(
                {.codec = codec_, .seed = seed, .profile = profile.name, .directed = directed.name});
      }
      Candidate* best = nullptr;
      for (Candidate* candidate : draw(own))
        if (best == nullptr || (!best->stands_at(kStandings[0]) && candidate->standing() < best->standing()))
          best = candidate;
      best->standing();
      chosen_.push_back(best);
      needed_.insert(best);
      draw(wider);
    }
    report("directed", {});
  }

  // Short streams take up the last points cheaply.
  Candidates draw_batch(const ProfileTools& profile, int batch, int count = kBatch) {
    const bool has_pictures = profile.name.find("still") == std::string::npos;
    std::vector<GenerateRequest> requests;
    for (int seed = batch * kBatch; seed < batch * kBatch + count; ++seed) {
      requests.push_back({codec_, static_cast<uint64_t>(seed), profile.name});
      if (seed % 2 == 1 && has_pictures) requests.back().pictures = {2, 4};
    }
    return draw(requests);
  }

  // New points for each byte.
  static size_t worth(const Candidate* candidate, const std::vector<int>& missing) {
    const size_t gain = std::ranges::count_if(
        missing, [&](int point) { return candidate->witness.coverage.reached[point] != 0; });
    return (gain << 24) / (candidate->witness.bytes + kVectorCost);
  }

  static void strike(const Candidate* candidate, std::vector<int>& missing) {
    std::erase_if(missing, [&](int point) { return candidate->witness.coverage.reached[point] != 0; });
  }

  // A worth only ever falls, so most need no second look.
  void take_greedily(const ProfileTools& profile, Standing standing, std::vector<int>& missing) {
    std::priority_queue<std::pair<size_t, size_t>> queue;
    for (size_t i = 0; i < pool_.size(); ++i)
      if (suits(pool_[i].get(), &profile) && pool_[i]->may_stand_at(standing))
        queue.emplace(worth(pool_[i].get(), missing), i);
    while (!queue.empty() && queue.top().first > 0) {
      const auto [old_worth, i] = queue.top();
      queue.pop();
      if (const size_t now = worth(pool_[i].get(), missing); now < old_worth) {
        queue.emplace(now, i);
      } else if (pool_[i]->stands_at(standing)) {
        add_once(chosen_, pool_[i].get());
        strike(pool_[i].get(), missing);
      }
    }
  }

  template <class Wanted>
  std::vector<int> points_where(Wanted wanted) const {
    std::vector<int> numbers;
    for (const CoveragePoint& point : points_of(codec_))
      if (wanted(point)) numbers.push_back(point.number);
    return numbers;
  }

  void cover_common(const ProfileTools& profile) {
    std::vector<int> missing =
        points_where([&](const CoveragePoint& p) { return p.reach.possible_in(&profile); });
    for (int batch = 0; batch < kMostBatches && !missing.empty(); ++batch) {
      draw_batch(profile, batch);
      if (batch + 1 < kLeastBatches) continue;
      for (const Standing standing : kStandings) {
        for (Candidate* candidate : chosen_)
          if (suits(candidate, &profile) && candidate->stands_at(standing)) strike(candidate, missing);
        take_greedily(profile, standing, missing);
      }
    }
    report(profile.name, names_of(missing));
  }

  // It gets a few vectors of its own, and those for the points that no common profile has.
  void cover_rare(const ProfileTools& profile) {
    std::vector<int> own =
        points_where([&](const CoveragePoint& p) { return p.reach.possible_in(&profile); });
    std::vector<int> missing = points_where([&](const CoveragePoint& p) {
      const auto has_it = [&](const ProfileTools& other) {
        return other.common && p.reach.possible_in(&other);
      };
      return p.reach.possible_in(&profile) && std::ranges::none_of(profile_tools(codec_), has_it);
    });
    for (const Candidate* candidate : chosen_) strike(candidate, missing);
    Candidates fresh = draw_batch(profile, 0, kRareSeeds);
    for (int taken = 0; taken < kRareVectors && !fresh.empty();) {
      Candidate* best =
          *std::ranges::max_element(fresh, {}, [&](const Candidate* c) { return worth(c, own); });
      std::erase(fresh, best);
      if (!best->stands_at(Standing::confirmed)) continue;
      chosen_.push_back(best);
      needed_.insert(best);
      strike(best, own);
      strike(best, missing);
      ++taken;
    }
    for (int batch = 1; batch <= kRareBatches && !missing.empty(); ++batch) {
      draw_batch(profile, batch);
      for (const Standing standing : kStandings) take_greedily(profile, standing, missing);
    }
    report(profile.name, names_of(missing));
  }

  // A vector is needless if others, as good and for the same decoders, reach all its points.
  void drop_needless() {
    for (Candidate* candidate : Candidates(chosen_)) {
      if (needed_.contains(candidate)) continue;
      std::vector<int> own = points_where(
          [&](const CoveragePoint& p) { return candidate->witness.coverage.reached[p.number] != 0; });
      const ProfileTools profile{"", candidate->witness.coverage.tools};
      for (Candidate* other : chosen_)
        if (other != candidate && suits(other, &profile) && other->stands_at(candidate->standing()))
          strike(other, own);
      if (own.empty()) std::erase(chosen_, candidate);
    }
    report("without needless vectors", {});
  }

  // Points cannot foresee every fault, so chance gets a few long streams too.
  void add_spares(const ProfileTools& profile) {
    int left = kSpares;
    for (const std::unique_ptr<Candidate>& candidate : pool_) {
      const SuiteEntry& entry = candidate->vector.entry;
      if (left > 0 && !candidate->directed && entry.facts.profile == profile.name &&
          entry.facts.pictures >= kLongStream && candidate->stands_at(Standing::passed_by_ffmpeg))
        left -= add_once(chosen_, candidate.get());
    }
  }

  // The best first, and among equals the quickest.
  Candidates in_order(const ProfileTools* profile) {
    std::multimap<std::pair<Standing, size_t>, Candidate*> sorted;
    for (Candidate* candidate : chosen_)
      if (suits(candidate, profile) && candidate->stands_at(Standing::tagged))
        sorted.insert({{candidate->standing(), candidate->witness.bytes}, candidate});
    Candidates candidates;
    for (const auto& [key, candidate] : sorted) candidates.push_back(candidate);
    return candidates;
  }

  // Looks for a vector better than `best` that catches the typo: among those just added, and then in the
  // pool.
  Candidate* search(const TableTypo& typo, const ProfileTools* profile, Candidate* best, size_t first_added) {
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
    for (size_t i = first_added; i < chosen_.size(); ++i)
      if (improves(chosen_[i])) take_if_better(chosen_[i]);
    int misses = 0;
    for (size_t n = 0; n < pool_.size() && misses < (best == nullptr ? kSearches : kBetterSearches); ++n) {
      // A stride spreads the tries over the directed streams and the profiles.
      Candidate* candidate = pool_[n * 7919 % pool_.size()].get();
      if (!improves(candidate) || contains(chosen_, candidate)) continue;
      take_if_better(candidate);
      ++misses;
    }
    if (best != nullptr) add_once(chosen_, best);
    return best;
  }

  void catch_typos(const ProfileTools* profile) {
    std::vector<size_t> open;
    for (size_t i = 0; i < typos_.size(); ++i) {
      const bool done = catchers_[i] != nullptr && suits(catchers_[i], profile);
      if (typos_[i].reach.possible_in(profile) && !done && !impossible_.contains(i)) open.push_back(i);
    }
    const Candidates candidates = in_order(profile);
    std::vector<const Witness*> witnesses;
    for (const Candidate* candidate : candidates) witnesses.push_back(&candidate->witness);
    std::vector<Catcher> catches(open.size());
    run_in_order({open.size(),
                  [&](size_t i) { catches[i] = first_catch(typos_[open[i]], witnesses); },
                  [](size_t) {},
                  {}},
                 default_jobs());
    const size_t first_added = chosen_.size();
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
    report("typos of " + (profile != nullptr ? profile->name : "all profiles"), missed);
  }

  Words names_of(const std::vector<int>& numbers) const {
    Words names;
    for (const CoveragePoint& point : points_of(codec_))
      if (contains(numbers, point.number)) names.push_back(point.name);
    return names;
  }

  void report(const std::string& stage, const Words& missed) const {
    size_t bytes = 0;
    for (const Candidate* candidate : chosen_) bytes += candidate->witness.bytes;
    print_message(fmt::format("{}, {}: {} of {} streams, {} kB", codec_name(codec_), stage, chosen_.size(),
                              pool_.size(), bytes / 1000));
    for (const std::string& name : missed) print_message("  missed: " + name);
  }

  const Codec codec_;
  const Jury jury_;
  std::vector<std::unique_ptr<Candidate>> pool_;
  Candidates chosen_;
  std::set<const Candidate*> needed_;
  const std::vector<TableTypo> typos_ = typos_of(codec_);
  Candidates catchers_ = Candidates(typos_.size());
  std::set<size_t> impossible_;
};

}  // namespace

std::vector<GeneratedVector> choose_vectors(Codec codec) { return SuiteChooser(codec).run(); }

}  // namespace bitexact
