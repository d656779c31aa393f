#include <sstream>
#include <variant>

#include "conformance/cli/report_files.h"
#include "conformance/cli/run_arguments.h"
#include "conformance/cli/vector_arguments.h"
#include "conformance/container/stream_file.h"
#include "conformance/coverage/reports.h"
#include "conformance/system/progress.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

using Measured = std::variant<StreamCoverage, Obstacle>;

// A variant stream exercises what its standard twin does.
Measured measure(Vector vector) {
  try {
    vector.claims = {};  // they are about the output, which does not matter here
    vector = ready_to_read(vector);
    const Codec codec = codec_of_file(vector.stream().path);
    StreamFile file(vector.stream().path);
    if (vector.variants().standard()) return measure_coverage(codec, file.stream(), vector.limits);
    std::stringstream twin;
    recode(file.stream(), {.limits = vector.limits}, twin);
    return measure_coverage(codec, twin, vector.limits);
  } catch (const Error& error) {
    return Obstacle{vector.name, error.kind(), error.what()};
  }
}

class MeasureCoverage final : public Command {
 public:
  void declare(Arguments& arguments) override {
    paths_.declare(arguments, "Suites, folders or streams (default: the shipped standard vectors)");
    declare_selection(arguments, selection_);
    arguments.flag("--all", whole_, "List every missed point, and every unreachable one with its reason");
    reports_.declare(arguments);
    arguments.number("--fail-under", "PERCENT", Occurs::optional, least_percent_, 0.0, 100.0,
                     "Exit with 1 if a standard's coverage is lower");
    declare_jobs(arguments, jobs_);
    arguments.limits(paths_.limits);
  }

  int run() override {
    if (paths_.paths.empty()) paths_.paths = {shipped_vectors() / "h264", shipped_vectors() / "hevc"};
    const FoundVectors found = paths_.search();
    reports_.check(found.files);
    std::vector<Vector> vectors = selection_.select(found.vectors);
    std::erase_if(vectors, [](const Vector& vector) { return vector.is_damaged(); });
    const std::vector<Coverage> standards = measure_all(vectors);
    if (standards.empty() && obstacles_.empty()) usage_error("no valid stream is selected");

    write_file("-", coverage_text(standards, whole_));
    reports_.write(standards);
    return exit_code(obstacles_, std::ranges::any_of(standards, [&](const Coverage& coverage) {
                       const PointCount count = coverage.count();
                       return 100.0 * count.reached < least_percent_ * count.reachable;
                     }));
  }

 private:
  std::vector<Coverage> measure_all(const std::vector<Vector>& vectors) {
    std::map<Codec, Coverage> by_codec;
    ProgressLine progress;
    const auto work = [&](size_t i) { return measure(vectors[i]); };
    const auto deliver = [&](size_t, const Measured& measured) {
      if (const auto* obstacle = std::get_if<Obstacle>(&measured)) {
        progress.clear();
        print_message(fmt::format("{} does not count: {}", obstacle->vector, obstacle->message));
        return obstacles_.push_back(*obstacle);
      }
      const auto& stream = std::get<StreamCoverage>(measured);
      const ProfileTools* profile = find_profile(stream.codec, selection_.profile);
      if (profile != nullptr || selection_.profile.empty())
        by_codec.try_emplace(stream.codec, stream.codec, profile).first->second.add(stream);
    };
    map_in_order(vectors.size(), jobs_, work, deliver,
                 [&](size_t done) { progress.show(fmt::format("{} of {}", done, vectors.size())); });
    std::vector<Coverage> standards;
    for (const auto& [codec, coverage] : by_codec)
      if (coverage.streams() > 0) standards.push_back(coverage);
    return standards;
  }

  PathArguments paths_;
  ReportFiles<std::span<const Coverage>> reports_{
      {".txt", [](const auto& standards) { return coverage_text(standards, true); }},
      {".json", coverage_json},
      {".html", coverage_html}};
  Selection selection_{.left_out_tags = {tag::kWithdrawn}};
  bool whole_ = false;
  double least_percent_ = 0;
  int jobs_ = default_jobs();
  std::vector<Obstacle> obstacles_;
};

}  // namespace

std::unique_ptr<Command> coverage_command() { return std::make_unique<MeasureCoverage>(); }

}  // namespace bitexact::cli
