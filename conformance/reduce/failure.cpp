#include "conformance/reduce/failure.h"

#include "conformance/system/text.h"

namespace bitexact {

Outcome DecoderUnderTest::check(const ValidStream& stream, const std::vector<std::string>& features) const {
  const TemporaryFolder folder;
  const Path path = folder.path() / (std::string("stream") + codec_extension(stream.facts.codec));
  write_file(path, stream.bytes);
  SuiteEntry entry;
  entry.facts = stream.facts;
  entry.features = features;
  entry.variants = variants_of_file(path);
  const Vector vector{path.filename(), path, entry};
  if (!decoder.reads_variants_of(vector))
    return {Verdict::unsupported, "the variant " + entry.variants.names()};
  return decoder.is_own() ? check_own_decoder(vector, timeout_seconds)
                          : check_program(decoder, vector, stream.facts, timeout_seconds);
}

std::string symptom_of(const Outcome& outcome) {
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
  const std::string symptom = symptom_of(outcome);
  const auto fails_alike = [&](const ValidStream& candidate) {
    Outcome found = subject.check(candidate);
    if (found.verdict != outcome.verdict || symptom_of(found) != symptom) return false;
    outcome = std::move(found);
    if (progress) progress(candidate);
    return true;
  };
  Reduction reduction = reduce(std::move(stream), fails_alike, most_tries);
  return {std::move(reduction), outcome};
}

}  // namespace bitexact
