#include "conformance/reduce/failure.h"

#include "conformance/system/text.h"

namespace bitexact {

namespace {

Vector as_vector(const ValidStream& stream, const std::string& name,
                 const std::vector<std::string>& features) {
  const auto copy = std::make_shared<TemporaryStream>(stream.facts.codec);
  write_file(copy->path, stream.bytes);
  SuiteEntry entry;
  entry.facts = stream.facts;
  entry.features = features;
  entry.variants = variants_of_file({copy->path, stream.limits});
  return {.name = name, .path = copy->path, .entry = entry, .limits = stream.limits, .copy = copy};
}

}  // namespace

Outcome DecoderUnderTest::check(const ValidStream& stream, const std::string& name,
                                const std::vector<std::string>& features) const {
  const Vector vector = as_vector(stream, name, features);
  if (!decoder().reads_variants_of(vector))
    return {Verdict::unsupported, "the variant " + vector.variants().names()};
  return supervisor_->check(vector, stream.facts);
}

Outcome DecoderUnderTest::check_candidate(const ValidStream& stream) const {
  return supervisor_->check_without_retries(as_vector(stream, "a reduced stream", {}), stream.facts);
}

void DecoderUnderTest::note_pass(const ValidStream& stream) const {
  supervisor_->note_pass(as_vector(stream, "", {}), stream.facts);
}

std::string kind_of_failure(const Outcome& outcome) {
  if (outcome.unsteady) return outcome.symptom + ", only sometimes";
  std::vector<std::string> signs;
  for (const FalseAlarm alarm : outcome.diagnosis.false_alarms) signs.emplace_back(false_alarm_name(alarm));
  if (outcome.diagnosis.wrong) signs.emplace_back("wrong samples");
  if (!signs.empty()) return joined(signs);
  // The exit code or the signal, which comes before the decoder's own words, is the same each time.
  const bool numbered = outcome.verdict == Verdict::error || outcome.verdict == Verdict::crash;
  const size_t colon = numbered ? std::min(outcome.detail.find(':'), outcome.detail.size()) : 0;
  return outcome.detail.substr(0, colon) + constant_words(outcome.detail.substr(colon));
}

std::string repeat_command(const Path& stream, const std::string& decoder_options) {
  const std::string name = stream.string();
  return fmt::format("bitexact verify {} {}", shell_word(name.starts_with('-') ? "./" + name : name),
                     decoder_options);
}

ReducedFailure reduce_failure(const DecoderUnderTest& subject, ValidStream stream, Outcome outcome,
                              int most_tries, const std::function<void(const ValidStream&)>& progress) {
  if (!outcome.unsteady) outcome = beside(outcome, subject.check_candidate(stream));
  if (outcome.unsteady) return {{std::move(stream)}, outcome};
  const std::string symptom = kind_of_failure(outcome);
  const auto fails_alike = [&](const ValidStream& candidate) {
    Outcome found = subject.check_candidate(candidate);
    if (found.verdict != outcome.verdict || kind_of_failure(found) != symptom) return false;
    outcome = std::move(found);
    if (progress) progress(candidate);
    return true;
  };
  Reduction reduction = reduce(std::move(stream), fails_alike, most_tries);
  return {std::move(reduction), outcome};
}

}  // namespace bitexact
