#include <cctype>

#include "conformance/report/formats.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

using Row = std::vector<std::string>;

// GitHub shows no job summary above 1 MiB, and there are four long tables at most.
constexpr size_t kTableBytes = 200000;

// Also keeps GitHub and GitLab from making links, mentions and emoji of it.
std::string escaped(std::string_view raw) {
  const std::string text = one_line(raw);
  const auto is_word = [&](size_t i) {
    return i < text.size() && std::isalnum(static_cast<uint8_t>(text[i])) != 0;
  };
  std::string out;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const bool may_link =
        (c == ':' && text[i + 1] != ' ' && std::isdigit(static_cast<uint8_t>(text[i + 1])) == 0) ||
        (c == '.' && out.ends_with("www"));
    if (std::string_view("<>&").find(c) != std::string::npos)
      out += markup_text({&c, 1});
    else if (c == '@')
      out += "@<!-- -->";
    else if (std::string_view("\\`*[]|~#!$").find(c) != std::string::npos || may_link ||
             (c == '_' && !(is_word(i - 1) && is_word(i + 1))))
      out += {'\\', c};
    else
      out += c;
  }
  return out;
}

std::string table(const std::vector<Row>& rows) {
  std::string text;
  for (size_t i = 0; i < rows.size(); ++i) {
    if (text.size() > kTableBytes) return text + fmt::format("\nAnd {} more.\n", rows.size() - i);
    text += fmt::format("| {} |\n", joined(rows[i], " | "));
    if (i == 0) text += fmt::format("|{}|\n", joined(Row(rows[0].size(), "---"), "|"));
  }
  return text;
}

Row escaped_all(Row cells) {
  for (std::string& cell : cells) cell = escaped(cell);
  return cells;
}

std::string section(const char* title, const std::vector<Row>& rows) {
  return rows.size() < 2 ? "" : fmt::format("\n## {}\n\n{}", title, table(rows));
}

}  // namespace

std::string markdown_report(const Judgement& run) {
  std::vector<Row> summary;
  for (const Row& row : summary_table(run)) summary.push_back(escaped_all(row));
  std::vector<Row> suspects{{"decoder", "vectors"}};
  for (const Suspect& suspect : run.suspects)
    suspects.push_back(escaped_all({suspect.decoder, suspect.words()}));
  std::vector<Row> changes{{"change", "decoder", "vector", "verdict"}};
  for (const Change& change : run.changes)
    if (run.has_baseline())
      changes.push_back(escaped_all({change.name(), change.decoder, change.vector, change.words}));
  std::vector<Row> obstacles{{"vector", "reason"}};
  for (const Obstacle& obstacle : run.report.findings.obstacles)
    obstacles.push_back(escaped_all({obstacle.vector, obstacle.message}));

  std::vector<Row> failures{{"verdict", "decoder", "vector", "detail"}};
  std::vector<Row> known = failures;
  for (const Result& result : run.report.findings.results) {
    if (!is_failure(result.outcome.verdict)) continue;
    (run.fails_run(result) ? failures : known)
        .push_back({verdict_name(result.outcome.verdict), escaped(result.decoder), escaped(result.vector),
                    joined(escaped_all(lines_of(result, run.report.baseline)), "<br>")});
  }
  return fmt::format("# bitexact verify\n\n{}\n\n{}", escaped(run.headline()), table(summary)) +
         section("Changes from the baseline", changes) + section("Not checked", obstacles) +
         section("What the failing vectors share", suspects) + section("Failures", failures) +
         section("Known failures", known);
}

}  // namespace bitexact
