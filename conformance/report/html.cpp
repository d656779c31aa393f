#include "conformance/report/formats.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr size_t kMostCards = 400;  // in a section; further failures get a line each
constexpr int kZoom = 2;

using html::folded, html::table, html::tag;

std::string list(const char* title, const std::vector<std::string>& items) {
  std::string html;
  for (const std::string& item : items) html += tag("li", item) + '\n';
  return items.empty() ? "" : fmt::format("<h2>{}</h2>\n<ul>\n{}</ul>\n", title, html);
}

std::string summary(const Judgement& run) {
  const Table rows = summary_table(run);
  std::string body;
  for (size_t i = 1; i < rows.size(); ++i) {
    body += "<tr>";
    for (size_t column = 0; column < rows[i].size(); ++column)
      body += tag(column == 0 ? "th" : "td", rows[i][column]);
    body += "</tr>\n";
  }
  return fmt::format("<p class=\"headline {}\">{}</p>\n<div class=\"tables\">{}</div>\n",
                     run.exit_code == 0 ? "good" : "bad", markup_text(run.headline()), table(rows[0], body));
}

std::string tally_cell(const Tally& tally) {
  const int passed = tally.of(Verdict::pass);
  const int unsupported = tally.of(Verdict::unsupported);
  if (tally.checked() == 0) return unsupported > 0 ? "<td>unsupported</td>" : "<td>left out</td>";
  const char* colour = tally.failed() == 0 ? "good" : passed == 0 ? "bad" : "some";
  return fmt::format(R"(<td class="{}">{} / {}{}</td>)", colour, passed, tally.checked(),
                     unsupported > 0 ? fmt::format(" (+{})", unsupported) : "");
}

std::string features(const RunReport& report) {
  std::string tables;
  for (const auto& [codec, rows] : feature_table(report)) {
    std::vector<std::string> headings{codec};
    for (const ReportedDecoder& decoder : report.decoders) headings.push_back(decoder.name);
    std::string body;
    for (const auto& [feature, tallies] : rows) {
      body += "<tr>" + tag("th", feature);
      for (const Tally& tally : tallies) body += tally_cell(tally);
      body += "</tr>\n";
    }
    tables += table(headings, body);
  }
  if (tables.empty()) return {};
  return fmt::format(
      "<h2 id=\"features\">Decoders by feature</h2>\n"
      "<p>Vectors with the feature that pass / that were checked (+ those that are unsupported).</p>\n"
      "<div class=\"tables\">\n{}</div>\n",
      tables);
}

std::string images(const Excerpt& excerpt, const WrongSample& wrong) {
  const Rect& area = excerpt.area;
  const auto figure = [&](const std::string& png, const char* name, const std::string& caption) {
    return fmt::format(R"(<figure><div><img alt="{}" width="{}" height="{}" src="data:image/png;base64,{}">)"
                       R"(<i style="left:{}px;top:{}px"></i></div><figcaption>{}</figcaption></figure>)",
                       name, kZoom * area.width, kZoom * area.height, markup_text(png),
                       kZoom * (wrong.x - area.x), kZoom * (wrong.y - area.y), caption);
  };
  std::string html =
      figure(excerpt.expected, "expected",
             fmt::format("expected {}, from ({}, {})", plane_name(wrong.cIdx), area.x, area.y)) +
      figure(excerpt.actual, "actual", "actual") + figure(excerpt.difference, "difference", "difference");
  if (!excerpt.overview.empty())
    html += fmt::format(R"(<figure><img alt="overview" src="data:image/png;base64,{}">)"
                        "<figcaption>difference in the whole plane</figcaption></figure>",
                        markup_text(excerpt.overview));
  return fmt::format("<div class=\"images\">{}</div>\n", html);
}

std::string card(const Judgement& run, const Result& result) {
  const std::string standing = run.standing(result);
  std::string html = fmt::format(R"(<article><h3><span class="label {}">{}{}{}</span> {} on {}</h3><pre>)",
                                 run.fails_run(result) ? "bad" : "some", standing,
                                 standing.empty() ? "" : ": ", verdict_name(result.outcome.verdict),
                                 markup_text(result.decoder), markup_text(result.vector));
  html += markup_lines(lines_of(result, run.report.baseline));
  html += "</pre>\n" + folded("What the decoder printed", result.outcome.log);
  if (const Diagnosis& diagnosis = result.outcome.diagnosis; diagnosis.wrong && diagnosis.excerpt)
    html += diagnosis.excerpt->expected.empty()
                ? "<p>For its pictures, run this vector with <code>--only</code>.</p>\n"
                : images(*diagnosis.excerpt, *diagnosis.wrong);
  return html + "</article>\n";
}

std::string line(const Result& result) {
  return fmt::format("{}  {}  {}  {}", verdict_name(result.outcome.verdict), result.decoder, result.vector,
                     result.outcome.detail);
}

std::string failures(const Judgement& run, bool known) {
  std::string html;
  std::vector<std::string> more;
  size_t count = 0;
  for (const Result& result : run.report.findings.results) {
    if (!is_failure(result.outcome.verdict) || run.fails_run(result) == known) continue;
    if (++count <= kMostCards)
      html += card(run, result);
    else
      more.push_back(line(result));
  }
  if (count == 0) return {};
  return fmt::format(
      "<h2>{} ({})</h2>\n<p>A green ring marks the wrong sample. A difference of 1 is blue, and larger ones "
      "go through red and yellow to white, from 64 on.</p>\n{}{}",
      known ? "Known failures" : "Failures", count, html, folded(fmt::format("{} more", more.size()), more));
}

std::string others(const RunReport& report) {
  std::string html;
  for (const Verdict verdict : {Verdict::unsupported, Verdict::pass}) {
    std::vector<std::string> lines;
    for (const Result& result : report.findings.results)
      if (result.outcome.verdict == verdict) lines.push_back(line(result));
    html += folded(fmt::format("{} {}", lines.size(), verdict_name(verdict)), lines);
  }
  return html.empty() ? "" : "<h2>Other results</h2>\n" + html;
}

}  // namespace

std::string html_report(const Judgement& run) {
  std::vector<std::string> changes;
  for (const Change& change : run.changes)
    if (change.kind != Change::new_failure)  // the new ones have their cards
      changes.push_back(
          fmt::format("{}: {} on {}: {}", change.name(), change.decoder, change.vector, change.words));
  std::vector<std::string> obstacles;
  for (const Obstacle& obstacle : run.report.findings.obstacles)
    obstacles.push_back(fmt::format("{}: {}", obstacle.vector, obstacle.message));
  const std::string by_feature = features(run.report);
  const char* link = by_feature.empty() ? "" : "<p><a href=\"#features\">Decoders by feature</a></p>\n";
  std::vector<std::string> suspects;
  for (const Suspect& suspect : run.suspects)
    suspects.push_back(fmt::format("{}, {}", suspect.decoder, suspect.words()));
  return html::page("bitexact verify",
                    summary(run) + link + list("Known verdicts that changed", changes) +
                        list("Not checked", obstacles) + list("What the failing vectors share", suspects) +
                        failures(run, false) + by_feature + failures(run, true) + others(run.report));
}

}  // namespace bitexact
