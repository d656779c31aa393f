#include "conformance/cli/gate.h"
#include "conformance/report/formats.h"

namespace bitexact::cli {
namespace {

class Merge final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.list("REPORT.json", "", paths_, "The JSON report of each shard of one run");
    gate_.declare(arguments);
  }

  int run() override {
    gate_.open({paths_.begin(), paths_.end()});
    std::vector<std::pair<std::string, RunReport>> shards;
    for (const std::string& path : paths_) shards.emplace_back(path, read_json_report(path));
    RunReport report = merge_shards(std::move(shards));

    gate_.begin(report);
    for (const Result& result : report.findings.results) gate_.result(result);
    for (const Obstacle& obstacle : report.findings.obstacles) gate_.obstacle(obstacle);
    std::set<std::string> existing;
    for (const ReportedVector& vector : report.vectors) existing.insert(vector.name);
    return gate_.conclude(report, existing);
  }

 private:
  std::vector<std::string> paths_;
  Gate gate_;
};

}  // namespace

std::unique_ptr<Command> merge_command() { return std::make_unique<Merge>(); }

}  // namespace bitexact::cli
