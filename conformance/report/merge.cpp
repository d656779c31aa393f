#include "conformance/report/merge.h"

namespace bitexact {
namespace {

void check_one_run(const std::vector<std::pair<std::string, RunReport>>& shards) {
  std::vector<std::pair<std::string, Shard>> numbers;
  for (const auto& [file, report] : shards) {
    const auto& [first_file, first] = shards.front();
    const bool same_vectors =
        report.vectors_md5 == first.vectors_md5 && report.vectors_in_run == first.vectors_in_run;
    const bool same_decoders = report.decoders_md5 == first.decoders_md5 && report.decoders == first.decoders;
    const char* difference = !same_vectors    ? "vectors"
                             : !same_decoders ? "decoders, or their versions, builds or commands,"
                             : report.baseline_md5 != first.baseline_md5 ? "baselines"
                                                                         : nullptr;
    if (difference != nullptr)
      usage_error("{} and {} are not of one run: their {} differ", first_file, file, difference);
    numbers.emplace_back(file, report.shard);
  }
  check_whole(numbers);
}

template <class Item>
void move_to(std::vector<Item>& all, std::vector<Item>& more) {
  std::ranges::move(more, std::back_inserter(all));
}

}  // namespace

RunReport merge_shards(std::vector<std::pair<std::string, RunReport>> shards) {
  check_one_run(shards);
  std::ranges::sort(shards, {}, [](const auto& shard) { return shard.second.shard.number; });
  RunReport whole = shards.front().second;
  whole.shard = {};
  whole.vectors.clear();
  whole.findings = {};
  std::map<std::string, size_t> places;
  for (size_t i = 0; std::cmp_less(i, whole.vectors_in_run); ++i) {
    auto& [file, report] = shards[i % shards.size()];
    const ReportedVector& vector =
        whole.vectors.emplace_back(std::move(report.vectors.at(i / shards.size())));
    if (!places.emplace(vector.name, i).second)
      usage_error("{}: {} is in another shard too", file, vector.name);
  }
  for (auto& [file, report] : shards) {
    move_to(whole.findings.results, report.findings.results);
    move_to(whole.findings.obstacles, report.findings.obstacles);
    for (const auto& [decoder, count] : report.findings.left_out) whole.findings.left_out[decoder] += count;
    whole.baseline.add(report.baseline);
  }
  std::ranges::sort(whole.findings.results, {}, [&](const Result& result) {
    return std::pair(places.at(result.vector),
                     std::ranges::find(whole.decoders, result.decoder, &ReportedDecoder::name));
  });
  std::ranges::sort(whole.findings.obstacles, {},
                    [&](const Obstacle& obstacle) { return places.at(obstacle.vector); });
  return whole;
}

}  // namespace bitexact
