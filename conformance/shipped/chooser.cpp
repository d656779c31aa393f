#include "conformance/shipped/chooser.h"

#include <memory>
#include <queue>
#include <set>

#include "conformance/generate/directed.h"
#include "conformance/shipped/typo_catcher.h"
#include "conformance/system/lists.h"

namespace bitexact {
namespace {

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
// What a vector costs beside its bytes: a line in each report, and a start of the decoder.
constexpr size_t kVectorCost = 4000;

constexpr Standing kStandings[] = {Standing::passed_by_all, Standing::passed_by_ffmpeg, Standing::confirmed,
                                   Standing::tagged, Standing::out_of_default_run};

class SuiteChooser {
 public:
  explicit SuiteChooser(Codec codec) : codec_(codec), list_(codec) {}

  std::vector<GeneratedVector> run() {
    add_directed();
    for (const ProfileTools& profile : profile_tools(codec_))
      if (profile.common) cover_common(profile);
    for (const ProfileTools& profile : profile_tools(codec_))
      if (!profile.common) cover_rare(profile);
    drop_needless();
    TypoCatcher typos(list_);
    for (const ProfileTools& profile : profile_tools(codec_))
      if (profile.common) {
        add_spares(profile);
        typos.catch_in(&profile);
      }
    typos.catch_in(nullptr);
    std::vector<GeneratedVector> vectors;
    for (const Candidate* candidate : list_.chosen) vectors.push_back(candidate->vector);
    return vectors;
  }

 private:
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
      for (Candidate* candidate : list_.draw(own))
        if (best == nullptr || (!best->stands_at(kStandings[0]) && candidate->standing() < best->standing()))
          best = candidate;
      best->standing();
      list_.chosen.push_back(best);
      needed_.insert(best);
      list_.draw(wider);
    }
    list_.report("directed", {});
  }

  // Short streams take up the last points cheaply.
  Candidates draw_batch(const ProfileTools& profile, int batch, int count = kBatch) {
    const bool has_pictures = profile.name.find("still") == std::string::npos;
    std::vector<GenerateRequest> requests;
    for (int seed = batch * kBatch; seed < batch * kBatch + count; ++seed) {
      requests.push_back({codec_, static_cast<uint64_t>(seed), profile.name});
      if (seed % 2 == 1 && has_pictures) requests.back().pictures = {2, 4};
    }
    return list_.draw(requests);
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
    for (size_t i = 0; i < list_.pool.size(); ++i)
      if (suits(list_.pool[i].get(), &profile) && list_.pool[i]->may_stand_at(standing))
        queue.emplace(worth(list_.pool[i].get(), missing), i);
    while (!queue.empty() && queue.top().first > 0) {
      const auto [old_worth, i] = queue.top();
      queue.pop();
      if (const size_t now = worth(list_.pool[i].get(), missing); now < old_worth) {
        queue.emplace(now, i);
      } else if (list_.pool[i]->stands_at(standing)) {
        add_once(list_.chosen, list_.pool[i].get());
        strike(list_.pool[i].get(), missing);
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
        for (Candidate* candidate : list_.chosen)
          if (suits(candidate, &profile) && candidate->stands_at(standing)) strike(candidate, missing);
        take_greedily(profile, standing, missing);
      }
    }
    list_.report(profile.name, names_of(missing));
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
    for (const Candidate* candidate : list_.chosen) strike(candidate, missing);
    Candidates fresh = draw_batch(profile, 0, kRareSeeds);
    for (int taken = 0; taken < kRareVectors && !fresh.empty();) {
      Candidate* best =
          *std::ranges::max_element(fresh, {}, [&](const Candidate* c) { return worth(c, own); });
      std::erase(fresh, best);
      if (!best->stands_at(Standing::confirmed)) continue;
      list_.chosen.push_back(best);
      needed_.insert(best);
      strike(best, own);
      strike(best, missing);
      ++taken;
    }
    for (int batch = 1; batch <= kRareBatches && !missing.empty(); ++batch) {
      draw_batch(profile, batch);
      for (const Standing standing : kStandings) take_greedily(profile, standing, missing);
    }
    list_.report(profile.name, names_of(missing));
  }

  // A vector is needless if others, as good and for the same decoders, reach all its points.
  void drop_needless() {
    for (Candidate* candidate : Candidates(list_.chosen)) {
      if (needed_.contains(candidate)) continue;
      std::vector<int> own = points_where(
          [&](const CoveragePoint& p) { return candidate->witness.coverage.reached[p.number] != 0; });
      const ProfileTools profile{"", candidate->witness.coverage.tools};
      for (Candidate* other : list_.chosen)
        if (other != candidate && suits(other, &profile) && other->stands_at(candidate->standing()))
          strike(other, own);
      if (own.empty()) std::erase(list_.chosen, candidate);
    }
    list_.report("without needless vectors", {});
  }

  // Points cannot foresee every fault, so chance gets a few long streams too.
  void add_spares(const ProfileTools& profile) {
    int left = kSpares;
    for (const std::unique_ptr<Candidate>& candidate : list_.pool) {
      const SuiteEntry& entry = candidate->vector.entry;
      if (left > 0 && !candidate->directed && entry.facts.profile == profile.name &&
          entry.facts.pictures >= kLongStream && candidate->stands_at(Standing::passed_by_ffmpeg))
        left -= add_once(list_.chosen, candidate.get());
    }
  }

  Words names_of(const std::vector<int>& numbers) const {
    Words names;
    for (const CoveragePoint& point : points_of(codec_))
      if (contains(numbers, point.number)) names.push_back(point.name);
    return names;
  }

  const Codec codec_;
  Shortlist list_;
  std::set<const Candidate*> needed_;
};

}  // namespace

std::vector<GeneratedVector> choose_vectors(Codec codec) { return SuiteChooser(codec).run(); }

}  // namespace bitexact
