#include <algorithm>
#include <set>

#include "conformance/cli/run_arguments.h"
#include "conformance/report/console.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

bool checked_nothing(const Findings& findings) {
  return std::all_of(findings.results.begin(), findings.results.end(),
                     [](const Result& result) { return result.outcome.verdict == Verdict::unsupported; });
}

class Verify final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.list("PATH", "", paths_, "Suites, folders or streams (default: the shipped vectors)");
    decoder_arguments_.declare(arguments);
    arguments.codec(Occurs::optional, selection_.codec, "Only the vectors of this standard");
    arguments.list("--only", "GLOB", selection_.globs, "Only the vectors whose names match");
    declare_run_options(arguments, options_);
    arguments.text("--baseline", "FILE", Occurs::optional, baseline_path_,
                   "Known failures: only a change fails the run");
    arguments.flag("--update-baseline", update_baseline_, "Write this run's failures to the baseline");
  }

  int run() override {
    Baseline baseline = read_baseline();
    const std::vector<Decoder> decoders = chosen_decoders();
    const std::vector<Vector> found = find_vectors(
        paths_.empty() ? std::vector{shipped_vectors()} : std::vector<Path>(paths_.begin(), paths_.end()));
    ConsoleReport report(decoders, baseline);
    const Findings findings = run_checks(selected(found), decoders, options_, report);
    const std::vector<Change> changes = baseline.changes(findings.results, scope(found, decoders));
    if (!baseline_path_.empty()) report.changes(changes);
    report.summary(findings);

    if (!findings.obstacles.empty()) {
      if (update_baseline_)
        print_message(baseline_path_ + ": not updated, since some vectors were not checked");
      return exit_code(findings.obstacles, !changes.empty());
    }
    if (checked_nothing(findings))
      usage_error("nothing was checked: every vector is unsupported{}",
                  findings.left_out.empty() ? "" : ", or has a variant that --variant does not declare");
    check_not_only_damaged(findings);
    if (update_baseline_) {
      baseline.apply(changes);
      baseline.write(baseline_path_);
      print_message(
          fmt::format("{}: updated, with {}", baseline_path_, counted(std::ssize(changes), "change")));
      return 0;
    }
    if (!baseline_path_.empty() && !changes.empty())
      print_message(fmt::format("{}: {}, which --update-baseline would accept", baseline_path_,
                                counted(std::ssize(changes), "change")));
    return exit_code(findings.obstacles, !changes.empty());
  }

 private:
  // Without a file, no failure is known.
  Baseline read_baseline() const {
    if (update_baseline_ && baseline_path_.empty()) usage_error("--update-baseline needs --baseline");
    if (update_baseline_) {
      const OutputFile trial(
          baseline_path_);  // better to learn now than after the run that it cannot be written
      if (!exists(Path(baseline_path_)) || is_empty(Path(baseline_path_))) return {};
    }
    return baseline_path_.empty() ? Baseline() : Baseline::read(baseline_path_);
  }

  std::vector<Decoder> chosen_decoders() const {
    const std::vector<Decoder> decoders = decoder_arguments_.decoders();
    return decoders.empty() ? find_decoders({kOwnDecoder}) : decoders;
  }

  std::vector<Vector> selected(const std::vector<Vector>& found) const {
    std::vector<Vector> vectors;
    for (const Vector& vector : found)
      if (selection_.takes(vector)) vectors.push_back(vector);
    if (vectors.empty())
      usage_error("nothing to check: of {}, none is selected", counted(std::ssize(found), "vector"));
    return vectors;
  }

  // A vector that exists but got no verdict has not vanished, nor has one that --only leaves out.
  Baseline::Scope scope(const std::vector<Vector>& found, const std::vector<Decoder>& decoders) const {
    std::set<std::string> existing;
    for (const Vector& vector : found) existing.insert(vector.name);
    std::set<std::string> running;
    for (const Decoder& decoder : decoders) running.insert(decoder.name());
    return [this, existing, running](const std::string& decoder, const std::string& vector) {
      return running.contains(decoder) && !existing.contains(vector) && selection_.takes_name(vector);
    };
  }

  std::vector<std::string> paths_;
  DecoderArguments decoder_arguments_;
  Selection selection_;
  RunOptions options_;
  std::string baseline_path_;
  bool update_baseline_ = false;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace bitexact::cli
