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

}  // namespace bitexact
