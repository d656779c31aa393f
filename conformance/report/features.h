// How a run's verdicts go with the features of its vectors.
#pragma once

#include "conformance/report/run_report.h"

namespace bitexact {

struct Tally {
  void count(Verdict verdict) { ++verdicts[static_cast<int>(verdict)]; }
  int of(Verdict verdict) const { return verdicts[static_cast<int>(verdict)]; }
  int failed() const;
  int checked() const { return of(Verdict::pass) + failed(); }

  std::array<int, kVerdictNames.size()> verdicts{};
};

// By codec, then by feature, then by the report's decoders.
using FeatureTable = std::map<std::string, std::map<std::string, std::vector<Tally>>>;

FeatureTable feature_table(const RunReport& report);

// What the failing vectors of one decoder and standard share, and the passing ones lack.
struct Suspect {
  // "hevc with sao and pcm: 9 of 9 vectors fail, and 2 of the other 40"
  std::string words() const;

  std::string decoder;
  std::string codec;
  std::vector<std::string> features;  // a vector counts if it has them all
  Tally with;
  Tally without;
  bool may_be_chance = false;
};

// For each decoder and standard the strongest comes first, and each further one explains other failures.
std::vector<Suspect> find_suspects(const RunReport& report);

}  // namespace bitexact
