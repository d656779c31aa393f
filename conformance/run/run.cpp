#include "conformance/run/run.h"

#include "conformance/run/check.h"
#include "conformance/run/reference.h"

namespace bitexact {
namespace {

Findings check_vector(const Vector& vector, const std::vector<Decoder>& decoders, double timeout_seconds) {
  Findings findings;
  try {
    std::optional<StreamFacts> expected;
    for (const Decoder& decoder : decoders) {
      if (!decoder.reads_variants_of(vector)) {
        ++findings.left_out[decoder.name()];
        continue;
      }
      if (findings.results.empty()) check_integrity(vector);
      if (!decoder.is_own() && !expected) expected = expected_facts(vector);
      const Outcome outcome = decoder.is_own() ? check_own_decoder(vector, timeout_seconds)
                                               : check_program(decoder, vector, *expected, timeout_seconds);
      findings.results.push_back({decoder.name(), vector.name, outcome, vector.is_damaged()});
    }
  } catch (const Error& error) {
    findings.obstacles.push_back({vector.name, error.kind(), error.what()});
  }
  return findings;
}

}  // namespace

Findings run_checks(const std::vector<Vector>& vectors, const std::vector<Decoder>& decoders,
                    const RunOptions& options, RunListener& listener) {
  Findings all;
  const auto check = [&](size_t i) { return check_vector(vectors[i], decoders, options.timeout_seconds); };
  const auto deliver = [&](size_t, Findings found) {
    for (Result& result : found.results) listener.result(all.results.emplace_back(std::move(result)));
    for (Obstacle& obstacle : found.obstacles)
      listener.obstacle(all.obstacles.emplace_back(std::move(obstacle)));
    for (const auto& [decoder, count] : found.left_out) all.left_out[decoder] += count;
  };
  map_in_order(vectors.size(), options.jobs, check, deliver,
               [&](size_t finished) { listener.progress(finished, vectors.size()); });
  return all;
}

}  // namespace bitexact
