#include "conformance/report/suspects.h"

#include <cmath>

#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr size_t kMostFeatures = 256;  // bounds the pairs, whatever a suite lists
constexpr size_t kMostSuspects = 5;
constexpr double kChance = 0.05;

struct Case {
  bool has(const std::vector<std::string>& wanted) const {
    return std::ranges::all_of(wanted,
                               [&](const std::string& feature) { return contains(*features, feature); });
  }

  const std::vector<std::string>* features;
  Verdict verdict;
};

double log_choices(int n, int k) { return std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1); }

// Fisher's exact test: the logarithm of the chance that so many of so many vectors, drawn blindly, would
// fail.
double log_chance(const Tally& drawn, const Tally& all) {
  const auto term = [&](int failed) {
    return log_choices(all.failed(), failed) + log_choices(all.of(Verdict::pass), drawn.checked() - failed);
  };
  const double first = term(drawn.failed());
  double sum = 1;
  for (int failed = drawn.failed() + 1;
       failed <= std::min({drawn.checked(), all.failed(), drawn.failed() + 30}); ++failed)
    sum += std::exp(term(failed) - first);
  return first + std::log(sum) - log_choices(all.checked(), drawn.checked());
}

// The verdicts of the vectors that have each feature, and each pair of them.
class Counts {
 public:
  explicit Counts(const std::vector<Case>& cases) {
    std::map<std::string, int> failures;
    for (const Case& one : cases) {
      all_.count(one.verdict);
      for (const std::string& feature : *one.features) failures[feature] += is_failure(one.verdict) ? 1 : 0;
    }
    for (const auto& [feature, count] : failures) names_.push_back(feature);
    std::ranges::sort(names_, {}, [&](const std::string& name) { return std::pair(-failures[name], name); });
    names_.resize(std::min(names_.size(), kMostFeatures));
    std::map<std::string, size_t> numbers;
    for (const std::string& name : names_) numbers.emplace(name, numbers.size());
    tallies_.assign(names_.size(), std::vector<Tally>(names_.size()));
    for (const Case& one : cases) {
      std::vector<size_t> present;
      for (const std::string& feature : *one.features)
        if (const auto found = numbers.find(feature); found != numbers.end())
          present.push_back(found->second);
      for (const size_t a : present)
        for (const size_t b : present) tallies_[a][b].count(one.verdict);
    }
  }

  // The features of every failing vector and of no passing one.
  std::vector<std::string> exact() const {
    std::vector<std::string> found;
    for (size_t a = 0; a < names_.size(); ++a)
      if (tallies_[a][a].failed() == all_.failed() && tallies_[a][a].of(Verdict::pass) == 0)
        found.push_back(names_[a]);
    return found;
  }

  // A feature, or a pair, whose vectors fail four times in five, and more often than chance would allow.
  std::vector<std::string> strongest() const {
    std::vector<std::string> found;
    double least = std::log(kChance);
    for (size_t a = 0; a < names_.size(); ++a) {
      for (size_t b = a; b < names_.size(); ++b) {
        const Tally& tally = tallies_[a][b];
        if (tally.failed() < 4 * tally.of(Verdict::pass) || !fails_more_often(tally)) continue;
        // The more features or pairs there are to choose from, the likelier it is that one stands out.
        const double chance =
            log_chance(tally, all_) + log_choices(static_cast<int>(names_.size()), a == b ? 1 : 2);
        if (chance >= least) continue;
        least = chance;
        found = {names_[a]};
        if (b != a) found.push_back(names_[b]);
      }
    }
    return found;
  }

  // The commonest feature with which no vector passes, if that would be notable had one asked only about it.
  std::vector<std::string> never_passing() const {
    for (size_t a = 0; a < names_.size(); ++a)
      if (tallies_[a][a].of(Verdict::pass) == 0 && log_chance(tallies_[a][a], all_) < std::log(kChance))
        return {names_[a]};
    return {};
  }

  const Tally& all() const { return all_; }

 private:
  bool fails_more_often(const Tally& tally) const {
    return int64_t{tally.failed()} * all_.checked() > int64_t{all_.failed()} * tally.checked();
  }

  Tally all_;
  std::vector<std::string> names_;
  std::vector<std::vector<Tally>> tallies_;
};

void add_suspects(const Suspect& blank, const std::vector<Case>& cases, std::vector<Suspect>& suspects) {
  std::vector<Case> rest = cases;
  for (size_t round = 0; round < kMostSuspects; ++round) {
    const Counts counts(rest);
    if (counts.all().failed() < 2 || counts.all().of(Verdict::pass) == 0) return;
    Suspect suspect = blank;
    if (round == 0) suspect.features = counts.exact();
    const std::vector<std::string> strongest = counts.strongest();
    suspect.may_be_chance = strongest.empty();
    if (suspect.features.empty()) suspect.features = strongest.empty() ? counts.never_passing() : strongest;
    if (suspect.features.empty()) return;
    for (const Case& one : cases)
      (one.has(suspect.features) ? suspect.with : suspect.without).count(one.verdict);
    std::erase_if(rest, [&](const Case& one) { return one.has(suspect.features); });
    suspects.push_back(suspect);
  }
}

}  // namespace

std::string Suspect::words() const {
  return fmt::format("{} with {}: {} of {} vectors fail, and {} of the other {}{}", codec,
                     joined(features, " and "), with.failed(), with.checked(), without.failed(),
                     without.checked(), may_be_chance ? "; too few to rule out chance" : "");
}

std::vector<Suspect> find_suspects(const RunReport& report) {
  const auto vectors = report.vectors_by_name();
  std::map<std::string, std::map<std::string, std::vector<Case>>> cases;  // by decoder and codec
  for (const Result& result : report.findings.results) {
    const ReportedVector& vector = *vectors.at(result.vector);
    if (!result.damaged && result.outcome.verdict != Verdict::unsupported && !vector.features.empty())
      cases[result.decoder][vector.codec].push_back({&vector.features, result.outcome.verdict});
  }
  std::vector<Suspect> suspects;
  for (const ReportedDecoder& decoder : report.decoders)
    for (const auto& [codec, of_codec] : cases[decoder.name])
      add_suspects({decoder.name, codec, {}, {}, {}}, of_codec, suspects);
  return suspects;
}

}  // namespace bitexact
