#include "conformance/report/formats.h"

namespace bitexact {

Table summary_table(const Judgement& run) {
  Table rows{{"decoder"}};
  rows[0].insert(rows[0].end(), kVerdictNames.begin(), kVerdictNames.end());
  rows[0].insert(rows[0].end(), {"known failures", "left out"});
  for (size_t i = 0; i < run.summaries.size(); ++i) {
    const DecoderSummary& summary = run.summaries[i];
    std::vector<std::string>& row = rows.emplace_back(1, run.report.decoders[i].title());
    for (const int count : summary.tally.verdicts) row.push_back(std::to_string(count));
    for (const int count : {summary.known, summary.left_out}) row.push_back(std::to_string(count));
  }
  return rows;
}

}  // namespace bitexact
