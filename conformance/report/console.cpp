#include "conformance/report/console.h"

#include "conformance/system/text.h"

namespace bitexact {

ConsoleReport::ConsoleReport(const std::vector<Decoder>& decoders, const Baseline& baseline)
    : decoders_(decoders), baseline_(baseline) {}

void ConsoleReport::result(const Result& result) {
  const Outcome& outcome = result.outcome;
  print_row(verdict_name(outcome.verdict), result.decoder, result.vector,
            (baseline_.expects(result) ? "[known] " : "") + outcome.detail);
  for (const std::string& note : outcome.diagnosis.notes) print(fmt::format("{:10}{}", "", note));
}

void ConsoleReport::obstacle(const Obstacle& obstacle) {
  progress_.clear();
  print_message(fmt::format("{}: not checked: {}", obstacle.vector, obstacle.message));
}

void ConsoleReport::progress(size_t finished, size_t vectors) {
  progress_.show(fmt::format("{} of {} vectors", finished, vectors));
}

void ConsoleReport::changes(const std::vector<Change>& changes) {
  for (const Change& change : changes) {
    const char* label = !change.known                   ? "new"
                        : !change.found                 ? "vanished"
                        : change.found == Verdict::pass ? "fixed"
                                                        : "changed";
    print_row(label, change.decoder, change.vector,
              fmt::format("{} in the baseline, {} now", change.known ? verdict_name(*change.known) : "not",
                          change.found ? verdict_name(*change.found) : "no such vector"));
  }
}

void ConsoleReport::summary(const Findings& findings) {
  for (const Decoder& decoder : decoders_) {
    std::array<int, kVerdictNames.size()> counts{};
    int known = 0;
    for (const Result& result : findings.results) {
      if (result.decoder != decoder.name()) continue;
      ++counts[static_cast<int>(result.outcome.verdict)];
      if (baseline_.expects(result)) ++known;
    }
    std::vector<std::string> parts;
    for (size_t i = 0; i < counts.size(); ++i)
      if (i == 0 || counts[i] > 0) parts.push_back(fmt::format("{} {}", counts[i], kVerdictNames[i]));
    std::string line = fmt::format("{}{}{}: {}", decoder.name(), decoder.version.empty() ? "" : " ",
                                   decoder.version, joined(parts));
    if (known > 0) line += fmt::format("; {}", counted(known, "known failure"));
    if (!findings.obstacles.empty()) line += fmt::format("; {} not checked", findings.obstacles.size());
    if (const auto left_out = findings.left_out.find(decoder.name()); left_out != findings.left_out.end())
      line += fmt::format("; {} left out", counted(left_out->second, "variant vector"));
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
  if (decoders_.size() > 1) columns.push_back(fmt::format("{:8}", decoder));
  columns.push_back(vector);
  if (!detail.empty()) columns.push_back(detail);
  print(joined(columns, "  "));
}

}  // namespace bitexact
