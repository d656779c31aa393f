// What `verify` and `merge` do with their results: print them, judge them by a baseline, and write reports.
#pragma once

#include "conformance/cli/command.h"
#include "conformance/cli/report_files.h"
#include "conformance/report/console.h"
#include "conformance/report/formats.h"

namespace bitexact::cli {

class Gate final : public RunListener {
 public:
  // --baseline, --update-baseline and --report
  void declare(Arguments& arguments);
  bool updates_baseline() const { return update_baseline_; }
  bool has_options() const { return update_baseline_ || !baseline_path_.empty() || !reports_.empty(); }

  // Before the work, since it is better to learn then that a file cannot be read or written. No report may
  // replace one of `inputs`.
  void open(std::vector<Path> inputs);
  // Before the first result. Without --baseline, the report's own counts.
  void begin(const RunReport& report);

  void result(const Result& result) override;
  void obstacle(const Obstacle& obstacle) override { console_->obstacle(obstacle); }
  void progress(size_t finished, size_t vectors) override { console_->progress(finished, vectors); }

  // Returns the exit code. `existing` has the names of the vectors of every shard.
  int conclude(RunReport& report, const std::set<std::string>& existing);

 private:
  Baseline stored_baseline() const;
  bool accept_changes(const Judgement& run);

  std::string baseline_path_;
  bool update_baseline_ = false;
  ReportFiles<Judgement> reports_{
      {".json", json_report}, {".xml", junit_report}, {".md", markdown_report}, {".html", html_report}};
  Baseline baseline_;
  std::optional<ConsoleReport> console_;
  std::array<int, 2> pictured_{};  // how many new and known mismatches have kept their images
};

}  // namespace bitexact::cli
