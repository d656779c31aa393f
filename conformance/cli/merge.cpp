#include "conformance/campaign/merge.h"
#include "conformance/campaign/summary.h"
#include "conformance/cli/gate.h"
#include "conformance/report/merge.h"

namespace bitexact::cli {
namespace {

class Merge final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.list("SHARD", "", paths_,
                   "The JSON report of each shard of one run, or the folder of each of a campaign");
    arguments.text("-o,--output", "FOLDER", Occurs::optional, folder_,
                   "For a campaign: the folder for the whole");
    gate_.declare(arguments);
  }

  int run() override {
    if (!folder_.empty() || (!paths_.empty() && is_directory(paths_[0]))) return merge_folders();
    gate_.open(paths_);
    std::vector<std::pair<std::string, RunReport>> shards;
    for (const Path& path : paths_) shards.emplace_back(path, read_json_report(path));
    RunReport report = merge_shards(std::move(shards));

    gate_.begin(report);
    for (const Result& result : report.findings.results) gate_.result(result);
    for (const Obstacle& obstacle : report.findings.obstacles) gate_.obstacle(obstacle);
    std::set<std::string> existing;
    for (const ReportedVector& vector : report.vectors) existing.insert(vector.name);
    return gate_.conclude(report, existing);
  }

 private:
  int merge_folders() const {
    if (folder_.empty() || gate_.has_options())
      usage_error("the folders of a campaign are merged with -o FOLDER, and take no report or baseline");
    return report_campaign(merge_campaigns(paths_, folder_), folder_);
  }

  std::vector<Path> paths_;
  std::string folder_;
  Gate gate_;
};

}  // namespace

std::unique_ptr<Command> merge_command() { return std::make_unique<Merge>(); }

}  // namespace bitexact::cli
