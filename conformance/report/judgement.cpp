#include "conformance/report/judgement.h"

#include "conformance/system/text.h"

namespace bitexact {
namespace {

// Damaged vectors say nothing about pictures.
std::string refusal_for_only_damaged(const Findings& findings) {
  struct Seen {
    bool valid = false;
    bool valid_checked = false;
    bool damaged_passed = false;
  };
  std::map<std::string, Seen> by_decoder;
  for (const Result& result : findings.results) {
    Seen& seen = by_decoder[result.decoder];
    seen.valid |= !result.damaged;
    seen.valid_checked |= !result.damaged && result.outcome.verdict != Verdict::unsupported;
    seen.damaged_passed |= result.damaged && result.outcome.verdict == Verdict::pass;
  }
  for (const auto& [decoder, seen] : by_decoder)
    if (seen.valid && !seen.valid_checked && seen.damaged_passed)
      return fmt::format(
          "{} is not verified: it passed only damaged vectors, and every valid one is unsupported", decoder);
  return {};
}

std::string refusal_of(const RunReport& report) {
  const Findings& findings = report.findings;
  if (!findings.obstacles.empty()) return {};
  if (report.vectors.empty())
    return fmt::format("nothing was checked: shard {} has none of the {}", report.shard.text(),
                       counted(report.vectors_in_run, "vector"));
  if (std::ranges::all_of(findings.results, [](const Result& result) {
        return result.outcome.verdict == Verdict::unsupported;
      }))
    return fmt::format("nothing was checked: every vector is unsupported{}",
                       findings.left_out.empty() ? "" : ", or has a variant that --variant does not declare");
  return report.shard.is_whole() ? refusal_for_only_damaged(findings) : "";
}

}  // namespace

Judgement::Judgement(const RunReport& run)
    : report(run),
      changes(run.baseline.changes(run.findings.results)),
      suspects(find_suspects(run)),
      refusal(refusal_of(run)),
      exit_code(refusal.empty() ? bitexact::exit_code(run.findings.obstacles, !changes.empty())
                                : static_cast<int>(ErrorKind::usage)) {
  for (const ReportedDecoder& decoder : run.decoders) {
    DecoderSummary& summary = summaries.emplace_back();
    for (const Result& result : run.findings.results) {
      if (result.decoder != decoder.name) continue;
      summary.tally.count(result.outcome.verdict);
      if (run.baseline.expects(result)) ++summary.known;
    }
    if (const auto found = run.findings.left_out.find(decoder.name); found != run.findings.left_out.end())
      summary.left_out = found->second;
  }
}

std::string Judgement::standing(const Result& result) const {
  if (!has_baseline()) return {};
  if (const std::optional<Change> change = report.baseline.change(result)) return change->kind();
  return report.baseline.expects(result) ? "known" : "";
}

std::string Judgement::headline() const {
  std::vector<std::string> reasons;
  if (!refusal.empty()) reasons.push_back(refusal);
  if (!changes.empty())
    reasons.push_back(has_baseline() ? counted(std::ssize(changes), "change") + " from the baseline"
                                     : counted(std::ssize(changes), "failure"));
  if (const auto count = std::ssize(report.findings.obstacles); count > 0)
    reasons.push_back(counted(count, "vector") + " not checked");
  int known = 0;
  for (const DecoderSummary& summary : summaries) known += summary.known;
  const std::string verdict = !reasons.empty() ? "Failed: " + joined(reasons, "; ")
                              : known > 0      ? "Passed, with " + counted(known, "known failure")
                                               : "Passed";
  return report.shard.is_whole() ? verdict : fmt::format("{} (shard {})", verdict, report.shard.text());
}

std::vector<std::string> lines_of(const Result& result, const Baseline& baseline) {
  std::vector<std::string> lines = result.outcome.diagnosis.notes;
  if (!result.outcome.detail.empty()) lines.insert(lines.begin(), result.outcome.detail);
  if (const std::string note = baseline.note(result); !note.empty()) lines.push_back("note: " + note);
  return lines;
}

}  // namespace bitexact
