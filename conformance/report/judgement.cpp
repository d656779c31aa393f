#include "conformance/report/judgement.h"

#include "conformance/run/log.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

// One decoder's verdicts say nothing about another, and damaged vectors nothing about pictures.
std::string refusal_for_a_decoder(const RunReport& report) {
  for (const ReportedDecoder& decoder : report.decoders) {
    bool has_valid = false;
    bool valid_checked = false;
    bool damaged_checked = false;
    for (const Result& result : report.findings.results) {
      if (result.decoder != decoder.name) continue;
      has_valid |= !result.damaged;
      (result.damaged ? damaged_checked : valid_checked) |= result.outcome.verdict != Verdict::unsupported;
    }
    if (!valid_checked && !damaged_checked)
      return fmt::format("{} is not verified: every vector is unsupported or left out", decoder.name);
    if (has_valid && !valid_checked)
      return fmt::format(
          "{} is not verified: it passed only damaged vectors, and every valid one is unsupported",
          decoder.name);
  }
  return {};
}

std::vector<Change> changes_in(const RunReport& report) {
  const auto vectors = report.vectors_by_name();
  return report.baseline.changes(report.findings.results,
                                 [&](const std::string& name) { return vectors.contains(name); });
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
  return report.shard.is_whole() ? refusal_for_a_decoder(report) : "";
}

}  // namespace

Judgement::Judgement(const RunReport& run)
    : report(run),
      changes(changes_in(run)),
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
      if (run.baseline.is_later(result)) ++summary.later;
    }
    if (const auto found = run.findings.left_out.find(decoder.name); found != run.findings.left_out.end())
      summary.left_out = found->second;
  }
}

std::string Judgement::standing(const Result& result) const {
  if (!has_baseline()) return {};
  if (const std::optional<Change> change = report.baseline.change(result)) return change->name();
  return report.baseline.expects(result) ? "known" : report.baseline.is_later(result) ? "later" : "";
}

std::string Judgement::later_words() const {
  int later = 0;
  for (const DecoderSummary& summary : summaries) later += summary.later;
  if (later == 0) return {};
  return fmt::format(
      "not counted: {} on vectors later than the baseline's edition {}, which --update-baseline takes in",
      counted(later, "failure"), report.baseline.edition.value_or(1));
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
  std::string verdict = !reasons.empty() ? "Failed: " + joined(reasons, "; ")
                        : known > 0      ? "Passed, with " + counted(known, "known failure")
                                         : "Passed";
  if (const std::string later = later_words(); !later.empty()) verdict += "; " + later;
  return report.shard.is_whole() ? verdict : fmt::format("{} (shard {})", verdict, report.shard.text());
}

std::vector<std::string> notes_of(const Outcome& outcome) {
  std::vector<std::string> notes = outcome.diagnosis.notes;
  std::ranges::move(quotes_beside(outcome.detail, outcome.log), std::back_inserter(notes));
  return notes;
}

std::vector<std::string> lines_of(const Result& result, const Baseline& baseline) {
  std::vector<std::string> lines = notes_of(result.outcome);
  if (!result.outcome.detail.empty()) lines.insert(lines.begin(), result.outcome.detail);
  if (const std::string note = baseline.note(result); !note.empty()) lines.push_back("note: " + note);
  return lines;
}

}  // namespace bitexact
