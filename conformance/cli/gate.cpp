#include "conformance/cli/gate.h"

#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

// Of new mismatches, and of known ones. The first ones of a run are among the first ones of their shards, so
// a merged report has the same images as an unsharded one.
constexpr int kMostPictured = 150;

}  // namespace

void Gate::declare(Arguments& arguments) {
  arguments.text("--baseline", "FILE", Occurs::optional, baseline_path_,
                 "Known failures: only a change fails the run");
  arguments.flag("--update-baseline", update_baseline_, "Write this run's failures to the baseline");
  reports_.declare(arguments);
}

void Gate::open(std::vector<Path> inputs) {
  if (update_baseline_ && baseline_path_.empty()) usage_error("--update-baseline needs --baseline");
  const Path baseline = baseline_path_;
  if (!baseline.empty()) inputs.push_back(baseline);
  reports_.check(inputs);
  if (update_baseline_) const OutputFile trial(baseline);
  if (!baseline.empty()) baseline_ = stored_baseline();
}

// A new one has no edition yet.
Baseline Gate::stored_baseline() const {
  const Path path = baseline_path_;
  return update_baseline_ && (!exists(path) || is_empty(path)) ? Baseline() : Baseline::read(path);
}

void Gate::begin(const RunReport& report) {
  if (baseline_path_.empty()) baseline_ = report.baseline;
  baseline_.rename_vectors(report.renamed);
  console_.emplace(report.decoders.size(), baseline_);
}

void Gate::result(const Result& result) {
  console_->result(result);
  const std::shared_ptr<Excerpt>& excerpt = result.outcome.diagnosis.excerpt;
  if (excerpt && (reports_.empty() || ++pictured_[baseline_.expects(result) ? 1 : 0] > kMostPictured))
    std::exchange(*excerpt, {});  // which frees the memory, as an assignment need not
}

int Gate::conclude(RunReport& report, const std::set<std::string>& existing) {
  if (!baseline_path_.empty()) report.judge_by(baseline_, existing);
  std::optional<Judgement> run(report);
  console_->summary(*run);
  if (update_baseline_ && accept_changes(*run)) {
    report.judge_by(baseline_, existing);  // so that the reports agree with the exit code
    run.emplace(report);
  }
  reports_.write(*run);
  if (!run->refusal.empty()) usage_error("{}", run->refusal);
  if (!baseline_path_.empty() && !run->changes.empty() && report.findings.obstacles.empty())
    print_message(fmt::format("{}: {}, which {}--update-baseline would accept", baseline_path_,
                              counted(std::ssize(run->changes), "change"),
                              report.shard.is_whole() ? "" : "merge "));
  return run->exit_code;
}

bool Gate::accept_changes(const Judgement& run) {
  if (!run.refusal.empty()) return false;
  if (!run.report.findings.obstacles.empty()) {
    print_message(baseline_path_ + ": not updated, since some vectors were not checked");
    return false;
  }
  const RunReport& report = run.report;
  // Another run may have updated it since we read it.
  const Descriptor lock =
      lock_folder(weakly_canonical(absolute(Path(baseline_path_))).parent_path(), IfLocked::wait);
  baseline_ = stored_baseline();
  baseline_.rename_vectors(report.renamed);
  baseline_.take_in(report.baseline, report.findings.results);
  // If it has entries that this run did not judge, their later vectors are still unknown.
  Words decoders;
  for (const ReportedDecoder& decoder : report.decoders) decoders.push_back(decoder.name);
  if (!baseline_.edition || (!report.narrowed && baseline_.has_only(decoders)))
    baseline_.edition = std::max(baseline_.edition.value_or(1), report.edition);
  baseline_.write(baseline_path_);
  print_message(
      fmt::format("{}: updated, with {}", baseline_path_, counted(std::ssize(run.changes), "change")));
  return true;
}

}  // namespace bitexact::cli
