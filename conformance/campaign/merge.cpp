#include "conformance/campaign/merge.h"

#include "conformance/campaign/folder.h"

namespace bitexact {
namespace {

void check_finished(const Path& folder, const Campaign& shard) {
  if (shard.seeds.is_open()) return;
  const Shard& part = shard.settings.shard;
  for (int64_t seed = SeedRange::next(part, shard.seeds.first); seed <= shard.seeds.last; seed += part.count)
    if (!shard.records.contains(seed))
      usage_error("{}: shard {} lacks seed {}: run its campaign again to finish it", folder.string(),
                  part.text(), seed);
}

}  // namespace

Campaign merge_campaigns(const std::vector<Path>& shards, const Path& output) {
  std::vector<Campaign> parts;
  std::vector<std::pair<std::string, Shard>> numbers;
  numbers.reserve(shards.size());
  for (const Path& folder : shards)
    numbers.emplace_back(folder, parts.emplace_back(read_campaign(folder)).settings.shard);
  check_whole(numbers);
  for (size_t i = 0; i < parts.size(); ++i) {
    check_finished(shards[i], parts[i]);
    parts[i].settings.shard = {};
    std::string difference = settings_difference(parts[i].settings, parts[0].settings);
    if (parts[i].seeds != parts[0].seeds)
      difference = fmt::format("seeds are {}, not {}", parts[i].seeds.text(), parts[0].seeds.text());
    if (!difference.empty())
      usage_error("{} is not of one campaign with {}: its {}", shards[i].string(), shards[0].string(),
                  difference);
  }
  CampaignFolder whole(output, parts[0].settings, parts[0].seeds);
  for (size_t i = 0; i < parts.size(); ++i) {
    for (const auto& [seed, record] : parts[i].records) {
      if (whole.campaign().records.contains(seed)) continue;  // from an earlier merge
      const Path finding = shards[i] / finding_name(parts[i].settings.codec, seed);
      whole.add(seed, record, record.failed() ? read_finding(finding, record) : "");
    }
  }
  whole.tidy();
  return whole.campaign();
}

}  // namespace bitexact
