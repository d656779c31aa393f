#include <algorithm>

#include "conformance/cli/encode_arguments.h"
#include "conformance/cli/run_arguments.h"
#include "conformance/gain/measure.h"
#include "conformance/gain/report.h"
#include "conformance/system/lists.h"
#include "conformance/system/progress.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

using Render = std::string (*)(const Gains&);

Render renderer_for(const Path& report) {
  const std::string extension = lower_case(report.extension());
  if (extension == ".txt") return gain_table;
  if (extension == ".json") return gain_json;
  if (extension == ".svg") return gain_chart;
  usage_error("{}: a report must end in .txt, .json or .svg", report.string());
}

class Gain final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.list("PATH", "", paths_, "Streams, Y4M clips, suites or folders");
    arguments.variants("--variant", Occurs::once, request_.variant, "The syntax to measure");
    arguments.variants("--against", Occurs::optional, request_.anchor, "The anchor (default: standard)");
    arguments.list("--report", "FILE", reports_,
                   "Also write the table (.txt), JSON (.json) or a chart (.svg)");
    declare_jobs(arguments, jobs_);
    const auto add_qps = [this](const std::string& list) {
      for (const std::string& word : split_at_commas(list))
        if (!add_once(qps_, parse_number(word, 0, 51))) usage_error("{} stands twice", word);
    };
    arguments.add("--qp", "N,...", Occurs::repeated, add_qps, "The QPs for clips (default: 22,27,32,37)");
    declare_encode_options(arguments, request_.encoding);
    arguments.flag("--recode", request_.recode_clips,
                   "Encode clips once, in the standard syntax, and recode that into both");
  }

  int run() override {
    if (paths_.empty()) usage_error("bitexact gain: a PATH is required (see --help)");
    const std::vector<Vector> inputs = find_vectors({paths_.begin(), paths_.end()}, Clips::included);
    check_clip_options(inputs);
    check_reports();
    if (!qps_.empty()) request_.qps = qps_;

    const Gains gains = measure(inputs);
    for (const Obstacle& obstacle : gains.obstacles)
      print_message(fmt::format("{}: not measured: {}", obstacle.vector, obstacle.message));
    if (!gains.inputs.empty()) {
      write_file("-", gain_table(gains));
      for (const std::string& report : reports_) write_file(report, renderer_for(report)(gains));
    } else if (gains.obstacles.empty()) {
      const Skipped& first = gains.skipped.front();
      const auto others = std::ssize(gains.skipped) - 1;
      usage_error("nothing to measure: {}: {}{}", first.name, first.reason,
                  others > 0 ? fmt::format("; {} skipped too", counted(others, "other stream")) : "");
    }
    return exit_code(gains.obstacles, false);
  }

 private:
  void check_clip_options(const std::vector<Vector>& inputs) const {
    const EncodeOptions& given = request_.encoding;
    const EncodeOptions usual;
    if (given.lossless && !qps_.empty()) usage_error("--qp and --lossless rule each other out");
    if (given.only_4x4 && request_.codec() != Codec::h264) usage_error("--only-4x4 is for H.264's variants");
    const bool any = !qps_.empty() || given.lossless || given.only_4x4 || given.gop != usual.gop ||
                     given.frames != usual.frames;
    if (any && std::ranges::none_of(inputs, is_clip, &Vector::path))
      usage_error("--qp, --lossless, --gop, --only-4x4 and --frames are for clips, and no input is one");
  }

  // Better to learn now than after the run that one cannot be written.
  void check_reports() const {
    for (const std::string& report : reports_) {
      renderer_for(report);
      std::error_code absent;
      for (const std::string& path : paths_)
        if (equivalent(Path(path), report, absent))
          usage_error("{}: the report would overwrite an input", report);
      const OutputFile trial(report);
    }
  }

  Gains measure(const std::vector<Vector>& inputs) const {
    ProgressLine progress;
    return measure_gains(request_, inputs, jobs_, [&](size_t finished, size_t all) {
      progress.show(fmt::format("{} of {} jobs", finished, all));
    });
  }

  std::vector<std::string> paths_;
  std::vector<std::string> reports_;
  std::vector<int> qps_;
  GainRequest request_;
  int jobs_ = default_jobs();
};

}  // namespace

std::unique_ptr<Command> gain_command() { return std::make_unique<Gain>(); }

}  // namespace bitexact::cli
