#include <algorithm>

#include "conformance/cli/encode_arguments.h"
#include "conformance/cli/report_files.h"
#include "conformance/cli/run_arguments.h"
#include "conformance/cli/vector_arguments.h"
#include "conformance/gain/measure.h"
#include "conformance/gain/report.h"
#include "conformance/system/lists.h"
#include "conformance/system/progress.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

class Gain final : public Command {
 public:
  void declare(Arguments& arguments) override {
    paths_.declare(arguments, "Streams, Y4M clips, suites or folders");
    arguments.variants("--variant", Occurs::once, request_.variant, "The syntax to measure");
    arguments.variants("--against", Occurs::optional, request_.anchor, "The anchor (default: standard)");
    reports_.declare(arguments);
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
    if (paths_.paths.empty()) usage_error("bitexact gain: a PATH is required (see --help)");
    const FoundVectors inputs = paths_.search(Clips::included);
    check_clip_options(inputs.vectors);
    reports_.check(inputs.files);
    if (!qps_.empty()) request_.qps = qps_;

    const Gains gains = measure(inputs.vectors);
    for (const Obstacle& obstacle : gains.obstacles)
      print_message(fmt::format("{}: not measured: {}", obstacle.vector, obstacle.message));
    if (!gains.inputs.empty()) {
      write_file("-", gain_table(gains));
      reports_.write(gains);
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

  Gains measure(const std::vector<Vector>& inputs) const {
    ProgressLine progress;
    return measure_gains(request_, inputs, jobs_, [&](size_t finished, size_t all) {
      progress.show(fmt::format("{} of {} jobs", finished, all));
    });
  }

  PathArguments paths_;
  ReportFiles<Gains> reports_{{".txt", gain_table}, {".json", gain_json}, {".svg", gain_chart}};
  std::vector<int> qps_;
  GainRequest request_;
  int jobs_ = default_jobs();
};

}  // namespace

std::unique_ptr<Command> gain_command() { return std::make_unique<Gain>(); }

}  // namespace bitexact::cli
