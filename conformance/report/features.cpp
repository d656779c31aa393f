#include "conformance/report/features.h"

namespace bitexact {

int Tally::failed() const {
  int sum = 0;
  for (size_t i = 0; i < verdicts.size(); ++i) sum += is_failure(static_cast<Verdict>(i)) ? verdicts[i] : 0;
  return sum;
}

FeatureTable feature_table(const RunReport& report) {
  FeatureTable table;
  const auto vectors = report.vectors_by_name();
  for (const Result& result : report.findings.results) {
    const ReportedVector& vector = *vectors.at(result.vector);
    const auto column =
        std::ranges::find(report.decoders, result.decoder, &ReportedDecoder::name) - report.decoders.begin();
    for (const std::string& feature : vector.features) {
      std::vector<Tally>& row = table[vector.codec][feature];
      row.resize(report.decoders.size());
      row[column].count(result.outcome.verdict);
    }
  }
  return table;
}

}  // namespace bitexact
