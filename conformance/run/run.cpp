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
  std::vector<Findings> of_vector(vectors.size());
  Findings all;
  OrderedWork task;
  task.count = vectors.size();
  task.work = [&](size_t i) { of_vector[i] = check_vector(vectors[i], decoders, options.timeout_seconds); };
  task.deliver = [&](size_t i) {
    for (Result& result : of_vector[i].results) listener.result(all.results.emplace_back(std::move(result)));
    for (Obstacle& obstacle : of_vector[i].obstacles)
      listener.obstacle(all.obstacles.emplace_back(std::move(obstacle)));
    for (const auto& [decoder, count] : of_vector[i].left_out) all.left_out[decoder] += count;
  };
  task.progress = [&](size_t finished) { listener.progress(finished, vectors.size()); };
  run_in_order(task, options.jobs);
  return all;
}

void check_not_only_damaged(const Findings& findings) {
  struct Seen {
    bool valid = false;
    bool valid_checked = false;
    bool damaged_passed = false;
  };
  std::map<std::string, Seen> by_decoder;
  for (const Result& result : findings.results) {
    Seen& seen = by_decoder[result.decoder];
    seen.valid |= !result.damaged;
    seen.valid_checked |= !result.damaged && result.outcome.verdict != Verdict::unsupported;
    seen.damaged_passed |= result.damaged && result.outcome.verdict == Verdict::pass;
  }
  for (const auto& [decoder, seen] : by_decoder)
    if (seen.valid && !seen.valid_checked && seen.damaged_passed)
      usage_error("{} is not verified: it passed only damaged vectors, and every valid one is unsupported",
                  decoder);
}

}  // namespace bitexact
