// What a report amounts to. Every format shows the same.
#pragma once

#include "conformance/report/suspects.h"

namespace bitexact {

struct DecoderSummary {
  Tally tally;
  int known = 0;  // of its failures
  int later = 0;  // the same, on vectors that are later than the baseline
  int left_out = 0;
};

struct Judgement {
  // `run` must outlive it.
  explicit Judgement(const RunReport& run);

  bool has_baseline() const { return !report.baseline_md5.empty(); }
  bool fails_run(const Result& result) const { return report.baseline.change(result).has_value(); }
  // "known", "later", the kind of its change, or nothing.
  std::string standing(const Result& result) const;
  // How many failures do not count for their edition, and how to take them in; or nothing.
  std::string later_words() const;
  // "Passed", "Failed: 3 changes from the baseline"
  std::string headline() const;

  const RunReport& report;
  std::vector<DecoderSummary> summaries;  // by the report's decoders
  std::vector<Change> changes;            // without a baseline, every failure is new
  std::vector<Suspect> suspects;
  std::string refusal;  // why the run proves nothing, though each vector was checked; or empty
  int exit_code = 0;
};

// The notes of its diagnosis, then the decoder's telling lines.
std::vector<std::string> notes_of(const Outcome& outcome);
// The detail of a result, then those, then the user's note in the baseline.
std::vector<std::string> lines_of(const Result& result, const Baseline& baseline);

}  // namespace bitexact
