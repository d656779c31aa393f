#include <nlohmann/json.hpp>

#include "conformance/report/formats.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr int kMostInt = std::numeric_limits<int>::max();
constexpr int kMostSide = 1 << 20;
constexpr size_t kMostDecoders = 1000;

int number(const JsonValue& value, int most = kMostInt) { return static_cast<int>(value.integer(0, most)); }

template <class Choice, class Names>
Choice one_of(const JsonValue& value, const Names& names) {
  const auto found = std::find(names.begin(), names.end(), value.text());
  if (found == names.end()) value.reject("is not one of " + joined({names.begin(), names.end()}));
  return static_cast<Choice>(found - names.begin());
}

WrongSample read_wrong_sample(const JsonValue& item) {
  return {.picture = number(item["picture"]),
          .poc = static_cast<int>(item["poc"].integer(-kMostInt - 1, kMostInt)),
          .frame = number(item["frame"]),
          .cIdx = one_of<int>(item["plane"], std::array{plane_name(0), plane_name(1), plane_name(2)}),
          .x = number(item["x"], kMostSide),
          .y = number(item["y"], kMostSide),
          .actual = number(item["actual"]),
          .expected = number(item["expected"]),
          .count = number(item["count"]),
          .filters_only = one_of<FiltersOnly>(item["loop_filters_only"], kFiltersOnlyNames),
          .unit = number(item["unit"]),
          .tools = item.optional_texts("tools")};
}

Excerpt read_excerpt(const JsonValue& item) {
  if (!item.has("expected")) return {};
  const auto side = [&](const char* key) { return number(item[key], kMostSide); };
  return {{side("x"), side("y"), side("width"), side("height")},
          item["expected"].text(),
          item["actual"].text(),
          item["difference"].text(),
          item.optional_text("overview")};
}

Result read_result(const JsonValue& item) {
  Result result{item["decoder"].text(),
                item["vector"].text(),
                {one_of<Verdict>(item["verdict"], kVerdictNames), item.optional_text("detail")}};
  result.damaged = item.optional_boolean("damaged");
  result.edition = item.edition("edition");
  result.withdrawn = item.optional_boolean("withdrawn");
  result.outcome.symptom = item.optional_text("symptom");
  result.outcome.first_wrong_picture = item.optional_count("first_wrong_picture");
  result.outcome.unsteady = item.optional_boolean("unsteady");
  result.outcome.log = item.optional_texts("log");
  Diagnosis& diagnosis = result.outcome.diagnosis;
  diagnosis.notes = item.optional_texts("notes");
  for (const JsonValue& alarm : item.optional_items("false_alarms"))
    diagnosis.false_alarms.push_back(one_of<FalseAlarm>(alarm, kFalseAlarmNames));
  if (item.has("wrong_sample")) diagnosis.wrong = read_wrong_sample(item["wrong_sample"]);
  if (item.has("images")) diagnosis.excerpt = std::make_shared<Excerpt>(read_excerpt(item["images"]));
  return result;
}

// A report from which something was cut must not pass for a whole one.
class ReportReader {
 public:
  explicit ReportReader(const JsonValue& root) : root_(root) {}

  RunReport read() {
    read_run();
    read_vectors();
    if (root_["decoders"].items().size() > kMostDecoders)
      root_["decoders"].reject(fmt::format("has more than {}", kMostDecoders));
    for (const JsonValue& item : root_["decoders"].items()) {
      const ReportedDecoder& decoder = report_.decoders.emplace_back(ReportedDecoder{
          item["name"].text(), item.optional_text("version"), item.optional_text("program_md5")});
      if (!judged_.emplace(decoder.name, std::set<std::string>()).second) item["name"].reject("stands twice");
      if (const int count = number(item["left_out"], static_cast<int>(vectors_.size())); count > 0)
        report_.findings.left_out[decoder.name] = count;
    }
    for (const JsonValue& item : root_["not_checked"].items())
      report_.findings.obstacles.push_back({listed(item["vector"]),
                                            static_cast<ErrorKind>(item["exit_code"].integer(1, 3)),
                                            item["reason"].text()});
    read_results();
    report_.baseline = Baseline::from_json(
        root_, report_.baseline_md5.empty() ? std::nullopt
                                            : std::optional(root_["run"].edition("baseline_edition")));
    return std::move(report_);
  }

 private:
  void read_run() {
    report_.shard = root_["shard"].parsed<Shard>();
    const JsonValue run = root_["run"];
    report_.vectors_in_run = number(run["vectors"]);
    report_.vectors_md5 = run["vectors_md5"].text();
    report_.decoders_md5 = run["decoders_md5"].text();
    report_.baseline_md5 = run.optional_text("baseline_md5");
    report_.edition = run.edition("edition");
    report_.narrowed = !run.has("narrowed") || run["narrowed"].boolean();
    for (const JsonValue& item : run.optional_items("renamed"))
      report_.renamed.emplace(item["from"].text(), item["to"].text());
    report_.globs = run.optional_texts("only");
    report_.unselected = run.optional_texts("other_codec");
  }

  void read_vectors() {
    for (const JsonValue& item : root_["vectors"].items()) {
      report_.vectors.push_back(
          {item["name"].text(), item.optional_text("codec"), item.optional_texts("features")});
      if (!vectors_.insert(item["name"].text()).second) item["name"].reject("stands twice");
    }
    const int64_t share =
        (report_.vectors_in_run + report_.shard.count - report_.shard.number) / report_.shard.count;
    if (std::ssize(vectors_) != share)
      root_["vectors"].reject(fmt::format("has {}, and shard {} of this run has {}", vectors_.size(),
                                          report_.shard.text(), share));
  }

  void read_results() {
    Findings& findings = report_.findings;
    for (const JsonValue& item : root_["results"].items()) {
      const Result& result = findings.results.emplace_back(read_result(item));
      if (!judged_.contains(result.decoder)) item["decoder"].reject("is not among the report's decoders");
      if (!judged_[result.decoder].insert(listed(item["vector"])).second)
        item["vector"].reject("stands twice for its decoder");
    }
    for (const auto& [decoder, judged] : judged_) {
      const size_t left_out = findings.left_out.contains(decoder) ? findings.left_out[decoder] : 0;
      if (judged.size() + left_out + findings.obstacles.size() < vectors_.size())
        root_["results"].reject(
            fmt::format("has no verdict of {} for some of the report's vectors", decoder));
    }
  }

  std::string listed(const JsonValue& vector) const {
    if (!vectors_.contains(vector.text())) vector.reject("is not among the report's vectors");
    return vector.text();
  }

  const JsonValue& root_;
  RunReport report_;
  std::set<std::string> vectors_;
  std::map<std::string, std::set<std::string>> judged_;  // the vectors of each decoder's results
};

}  // namespace

RunReport read_json_report(const Path& path) {
  const Json document = read_document(path, kReportFormat);
  return ReportReader(JsonValue(document, path)).read();
}

}  // namespace bitexact
