#include "conformance/run/run.h"

#include <list>

#include "conformance/generate/tags.h"
#include "conformance/run/reference.h"

namespace bitexact {
namespace {

Findings check_vector(const Vector& found, std::list<Supervisor>& supervisors) {
  Findings findings;
  try {
    const Vector vector = ready_to_read(found);
    std::optional<StreamFacts> expected;
    for (Supervisor& supervisor : supervisors) {
      const Decoder& decoder = supervisor.decoder();
      if (!decoder.reads_variants_of(vector)) {
        ++findings.left_out[decoder.name()];
        continue;
      }
      if (findings.results.empty()) check_integrity(vector);
      if (!decoder.is_own() && !expected) expected = expected_facts(vector);
      try {
        findings.results.push_back({decoder.name(), vector.name,
                                    supervisor.check(vector, expected.value_or(StreamFacts())),
                                    vector.is_damaged(), vector.edition, vector.has_tag(tag::kWithdrawn)});
      } catch (const TargetLost& lost) {
        findings.obstacles.push_back({vector.name, lost.kind(), lost.what()});  // the other decoders go on
      }
    }
  } catch (const Error& error) {
    findings.obstacles.push_back({found.name, error.kind(), error.what()});
  }
  return findings;
}

}  // namespace

Findings run_checks(const std::vector<Vector>& vectors, const std::vector<Decoder>& decoders,
                    const RunOptions& options, RunListener& listener) {
  Findings all;
  std::list<Supervisor> supervisors;
  for (const Decoder& decoder : decoders) supervisors.emplace_back(decoder, options, vectors);
  const auto check = [&](size_t i) { return check_vector(vectors[i], supervisors); };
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
