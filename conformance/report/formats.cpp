#include "conformance/report/formats.h"

#include <list>

#include "conformance/system/text.h"

namespace bitexact {
namespace {

using Format = std::string (*)(const Judgement&);

Format format_of(const Path& path) {
  const std::string extension = lower_case(path.extension());
  if (extension == ".json") return json_report;
  if (extension == ".xml") return junit_report;
  if (extension == ".md" || extension == ".markdown") return markdown_report;
  if (extension == ".html" || extension == ".htm") return html_report;
  usage_error("{}: a report's name must end in .json, .xml, .md or .html", path.string());
}

}  // namespace

void check_report_path(const Path& path) {
  format_of(path);
  if (!is_fifo(path)) const OutputFile trial(path);  // a pipe's reader would take the trial for the report
}

void write_reports(const std::vector<Path>& paths, const Judgement& run) {
  std::list<OutputFile> files;
  for (const Path& path : paths) {
    files.emplace_back(path).write(format_of(path)(run));
    files.back().flush();
  }
  for (OutputFile& file : files) file.commit();
}

std::vector<std::vector<std::string>> summary_table(const Judgement& run) {
  std::vector<std::vector<std::string>> rows{{"decoder"}};
  rows[0].insert(rows[0].end(), kVerdictNames.begin(), kVerdictNames.end());
  rows[0].insert(rows[0].end(), {"known failures", "left out"});
  for (size_t i = 0; i < run.summaries.size(); ++i) {
    const DecoderSummary& summary = run.summaries[i];
    std::vector<std::string>& row = rows.emplace_back(1, run.report.decoders[i].title());
    for (const int count : summary.tally.verdicts) row.push_back(std::to_string(count));
    for (const int count : {summary.known, summary.left_out}) row.push_back(std::to_string(count));
  }
  return rows;
}

}  // namespace bitexact
