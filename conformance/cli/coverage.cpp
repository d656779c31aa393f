#include <list>
#include <sstream>

#include "conformance/cli/run_arguments.h"
#include "conformance/container/stream_file.h"
#include "conformance/coverage/reports.h"
#include "conformance/system/progress.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

// A variant stream exercises what its standard twin does.
StreamCoverage measure(const Vector& vector) {
  const Codec codec = codec_of_file(vector.path);
  StreamFile file(vector.path);
  if (vector.variants().standard()) return measure_coverage(codec, file.stream());
  std::stringstream twin;
  recode(file.stream(), {}, twin);
  return measure_coverage(codec, twin);
}

class MeasureCoverage final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.list("PATH", "", paths_, "Suites, folders or streams (default: the shipped standard vectors)");
    declare_selection(arguments, selection_);
    arguments.flag("--all", whole_, "List every missed point, and every unreachable one with its reason");
    arguments.list("--report", "FILE", reports_, "Write the whole result as .txt, .json or .html");
    arguments.number("--fail-under", "PERCENT", Occurs::optional, least_percent_, 0.0, 100.0,
                     "Exit with 1 if a standard's coverage is lower");
    declare_jobs(arguments, jobs_);
  }

  int run() override {
    std::vector<Path> paths(paths_.begin(), paths_.end());
    if (paths.empty()) paths = {shipped_vectors() / "h264", shipped_vectors() / "hevc"};
    std::list<OutputFile> files;
    for (const std::string& report : reports_) {
      coverage_report(report, {});
      files.emplace_back(report);
    }
    std::vector<Vector> vectors = selection_.select(find_vectors(paths));
    std::erase_if(vectors, [](const Vector& vector) { return vector.is_damaged(); });
    const std::vector<Coverage> standards = measure_all(vectors);
    if (standards.empty() && obstacles_.empty()) usage_error("no valid stream is selected");

    auto file = files.begin();
    for (const std::string& report : reports_) (file++)->write(coverage_report(report, standards));
    files.emplace_back("-").write(coverage_text(standards, whole_));
    for (OutputFile& each : files) each.flush();
    for (OutputFile& each : files) each.commit();
    return exit_code(obstacles_, std::ranges::any_of(standards, [&](const Coverage& coverage) {
                       const PointCount count = coverage.count();
                       return 100.0 * count.reached < least_percent_ * count.reachable;
                     }));
  }

 private:
  std::vector<Coverage> measure_all(const std::vector<Vector>& vectors) {
    std::map<Codec, Coverage> by_codec;
    std::vector<StreamCoverage> measured(vectors.size());
    std::vector<std::optional<Obstacle>> faults(vectors.size());
    ProgressLine progress;
    OrderedWork task;
    task.count = vectors.size();
    task.work = [&](size_t i) {
      try {
        measured[i] = measure(vectors[i]);
      } catch (const Error& error) {
        faults[i] = {vectors[i].name, error.kind(), error.what()};
      }
    };
    task.deliver = [&](size_t i) {
      if (faults[i]) {
        progress.clear();
        print_message(fmt::format("{} does not count: {}", faults[i]->vector, faults[i]->message));
        return obstacles_.push_back(*faults[i]);
      }
      const StreamCoverage stream = std::move(measured[i]);
      const ProfileTools* profile = find_profile(stream.codec, selection_.profile);
      if (profile != nullptr || selection_.profile.empty())
        by_codec.try_emplace(stream.codec, stream.codec, profile).first->second.add(stream);
    };
    task.progress = [&](size_t done) { progress.show(fmt::format("{} of {}", done, vectors.size())); };
    run_in_order(task, jobs_);
    std::vector<Coverage> standards;
    for (const auto& [codec, coverage] : by_codec)
      if (coverage.streams() > 0) standards.push_back(coverage);
    return standards;
  }

  Words paths_;
  Words reports_;
  Selection selection_{.left_out_tags = {}};
  bool whole_ = false;
  double least_percent_ = 0;
  int jobs_ = default_jobs();
  std::vector<Obstacle> obstacles_;
};

}  // namespace

std::unique_ptr<Command> coverage_command() { return std::make_unique<MeasureCoverage>(); }

}  // namespace bitexact::cli
