#include <nlohmann/json.hpp>

#include "conformance/report/formats.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

Json text_array(const std::vector<std::string>& lines) {
  Json list = Json::array();
  for (const std::string& line : lines) list.push_back(one_line(line));
  return list;
}

Json to_json(const WrongSample& wrong) {
  return {{"picture", wrong.picture},
          {"poc", wrong.poc},
          {"frame", wrong.frame},
          {"plane", plane_name(wrong.cIdx)},
          {"x", wrong.x},
          {"y", wrong.y},
          {"actual", wrong.actual},
          {"expected", wrong.expected},
          {"count", wrong.count},
          {"loop_filters_only", kFiltersOnlyNames[static_cast<int>(wrong.filters_only)]},
          {"unit", wrong.unit},
          {"tools", text_array(wrong.tools)}};
}

Json to_json(const Excerpt& excerpt) {
  if (excerpt.expected.empty()) return Json::object();
  return {{"x", excerpt.area.x},
          {"y", excerpt.area.y},
          {"width", excerpt.area.width},
          {"height", excerpt.area.height},
          {"expected", excerpt.expected},
          {"actual", excerpt.actual},
          {"difference", excerpt.difference},
          {"overview", excerpt.overview}};
}

Json to_json(const Judgement& run, const Result& result) {
  const Diagnosis& diagnosis = result.outcome.diagnosis;
  Json item{{"decoder", one_line(result.decoder)},
            {"vector", result.vector},
            {"verdict", verdict_name(result.outcome.verdict)}};
  if (const std::string standing = run.standing(result); !standing.empty()) item["baseline"] = standing;
  if (result.damaged) item["damaged"] = true;
  if (result.edition > 1) item["edition"] = result.edition;
  if (result.withdrawn) item["withdrawn"] = true;
  if (!result.outcome.detail.empty()) item["detail"] = one_line(result.outcome.detail);
  if (!result.outcome.symptom.empty()) item["symptom"] = one_line(result.outcome.symptom);
  if (result.outcome.first_wrong_picture) item["first_wrong_picture"] = *result.outcome.first_wrong_picture;
  if (result.outcome.unsteady) item["unsteady"] = true;
  if (!result.outcome.log.empty()) item["log"] = text_array(result.outcome.log);
  if (!diagnosis.notes.empty()) item["notes"] = text_array(diagnosis.notes);
  for (const FalseAlarm alarm : diagnosis.false_alarms)
    item["false_alarms"].push_back(false_alarm_name(alarm));
  if (diagnosis.wrong) item["wrong_sample"] = to_json(*diagnosis.wrong);
  if (diagnosis.excerpt) item["images"] = to_json(*diagnosis.excerpt);
  return item;
}

Json to_json(const ReportedDecoder& decoder, const DecoderSummary& summary) {
  Json item{{"name", one_line(decoder.name)},
            {"version", one_line(decoder.version)},
            {"program_md5", decoder.program_md5}};
  for (size_t i = 0; i < kVerdictNames.size(); ++i) item[kVerdictNames[i]] = summary.tally.verdicts[i];
  item["known"] = summary.known;
  item["left_out"] = summary.left_out;
  return item;
}

Json to_json(const Suspect& suspect) {
  const auto counts = [](const Tally& tally) {
    return Json{{"pass", tally.of(Verdict::pass)}, {"fail", tally.failed()}};
  };
  return {{"decoder", one_line(suspect.decoder)},     {"codec", suspect.codec},
          {"features", text_array(suspect.features)}, {"with", counts(suspect.with)},
          {"without", counts(suspect.without)},       {"may_be_chance", suspect.may_be_chance}};
}

}  // namespace

std::string json_report(const Judgement& run) {
  const RunReport& report = run.report;
  Json document = new_document(kReportFormat);
  document["exit_code"] = run.exit_code;
  document["shard"] = report.shard.text();
  document["run"] = {{"vectors", report.vectors_in_run},    {"vectors_md5", report.vectors_md5},
                     {"decoders_md5", report.decoders_md5}, {"baseline_md5", report.baseline_md5},
                     {"only", text_array(report.globs)},    {"other_codec", text_array(report.unselected)}};
  document["run"].update({{"edition", report.edition}, {"narrowed", report.narrowed}});
  if (report.baseline.edition) document["run"]["baseline_edition"] = *report.baseline.edition;
  for (const auto& [former, name] : report.renamed)
    document["run"]["renamed"].push_back({{"from", former}, {"to", name}});
  for (const char* list : {"decoders", "changes", "suspects", "not_checked", "results", "vectors"})
    document[list] = Json::array();
  for (size_t i = 0; i < report.decoders.size(); ++i)
    document["decoders"].push_back(to_json(report.decoders[i], run.summaries[i]));
  for (const Change& change : run.changes)
    if (run.has_baseline())
      document["changes"].push_back(
          {{"decoder", one_line(change.decoder)}, {"vector", change.vector}, {"change", change.name()}});
  for (const Suspect& suspect : run.suspects) document["suspects"].push_back(to_json(suspect));
  for (const Obstacle& obstacle : report.findings.obstacles)
    document["not_checked"].push_back({{"vector", obstacle.vector},
                                       {"exit_code", static_cast<int>(obstacle.kind)},
                                       {"reason", one_line(obstacle.message)}});
  for (const Result& result : report.findings.results) document["results"].push_back(to_json(run, result));
  for (const ReportedVector& vector : report.vectors)
    document["vectors"].push_back(
        {{"name", vector.name}, {"codec", vector.codec}, {"features", text_array(vector.features)}});
  document.update(report.baseline.to_json());
  return document.dump(2) + '\n';
}

}  // namespace bitexact
