#include "conformance/report/console.h"

#include "conformance/system/text.h"

namespace bitexact {

void ConsoleReport::result(const Result& result) {
  const Outcome& outcome = result.outcome;
  print_row(verdict_name(outcome.verdict), result.decoder, result.vector,
            (baseline_.expects(result)    ? "[known] "
             : baseline_.is_later(result) ? "[later edition] "
                                          : "") +
                outcome.detail);
  for (const std::string& note : notes_of(outcome)) print(fmt::format("{:10}{}", "", note));
}

void ConsoleReport::obstacle(const Obstacle& obstacle) {
  progress_.clear();
  print_message(fmt::format("{}: not checked: {}", obstacle.vector, obstacle.message));
}

void ConsoleReport::progress(size_t finished, size_t vectors) {
  progress_.show(fmt::format("{} of {} vectors", finished, vectors));
}

void ConsoleReport::summary(const Judgement& run) {
  for (const Change& change : run.changes)
    if (run.has_baseline()) print_row(change.name(), change.decoder, change.vector, change.words);
  for (const Suspect& suspect : run.suspects) print_row("suspect", suspect.decoder, suspect.words(), "");
  if (const std::string later = run.later_words(); !later.empty()) print(later);
  const std::vector<Obstacle>& obstacles = run.report.findings.obstacles;
  for (size_t i = 0; i < run.summaries.size(); ++i) {
    const auto& [tally, known, later, left_out] = run.summaries[i];
    std::vector<std::string> parts;
    for (size_t k = 0; k < tally.verdicts.size(); ++k)
      if (k == 0 || tally.verdicts[k] > 0)
        parts.push_back(fmt::format("{} {}", tally.verdicts[k], kVerdictNames[k]));
    std::string line = fmt::format("{}: {}", run.report.decoders[i].title(), joined(parts));
    if (known > 0) line += fmt::format("; {}", counted(known, "known failure"));
    if (!obstacles.empty()) line += fmt::format("; {} not checked", obstacles.size());
    if (left_out > 0) line += fmt::format("; {} left out", counted(left_out, "variant vector"));
    print(line);
  }
}

void ConsoleReport::print(std::string_view line) {
  progress_.clear();
  output_.write(one_line(line) + '\n');
  output_.flush();
}

void ConsoleReport::print_row(const char* label, const std::string& decoder, const std::string& vector,
                              const std::string& detail) {
  std::vector<std::string> columns{fmt::format("{:8}", label)};
  if (names_decoders_) columns.push_back(fmt::format("{:8}", decoder));
  columns.push_back(vector);
  if (!detail.empty()) columns.push_back(detail);
  print(joined(columns, "  "));
}

}  // namespace bitexact
