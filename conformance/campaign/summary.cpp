#include "conformance/campaign/summary.h"

#include "conformance/campaign/groups.h"
#include "conformance/reduce/failure.h"
#include "conformance/run/log.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

std::string counts_in_words(const Campaign& campaign, const Groups& groups) {
  std::map<std::optional<Verdict>, int64_t> counts{{Verdict::pass, 0}};
  for (const auto& [seed, record] : campaign.records) ++counts[record.verdict];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [verdict, count] : counts)
    parts.push_back(fmt::format("{} {}", count, seed_verdict_name(verdict)));
  return fmt::format("{}: {}: {}; {}", campaign.settings.decoder,
                     counted(std::ssize(campaign.records), "seed"), joined(parts),
                     counted(std::ssize(groups.faults), "likely cause"));
}

}  // namespace

int report_campaign(const Campaign& campaign, const Path& folder, size_t earlier_seeds) {
  const Groups groups = groups_of(campaign.records);
  OutputFile output("-");
  const auto print = [&](const char* label, const std::string& text) {
    output.write(one_line(fmt::format("{:13}{}", label, text)) + '\n');
  };
  const auto heading = [](const Group& group) {
    return fmt::format("{}: {}", counted(std::ssize(group.seeds), "seed"), group.cause());
  };
  for (const Group& group : groups.faults) {
    const SeedRecord& example = campaign.records.at(group.seeds[0]);
    print(verdict_name(*group.verdict), heading(group));
    print("", repeat_command(folder / finding_name(campaign.settings.codec, group.seeds[0]),
                             campaign.settings.decoder_options));
    print("", fmt::format("expected MD5 {}; {}", example.output_md5, example.detail));
    for (const std::string& quote : quotes_beside(example.detail, example.log)) print("", quote);
  }
  for (const Group& group : groups.unsupported) print("unsupported", heading(group));
  for (const Group& group : groups.not_checked) print("not checked", heading(group));
  if (earlier_seeds == campaign.records.size() && earlier_seeds > 0)
    output.write("no seed ran now: these are the results that the folder held\n");
  else if (earlier_seeds > 0)
    output.write(fmt::format("{} ran now, and the folder held {}\n",
                             counted(static_cast<int64_t>(campaign.records.size() - earlier_seeds), "seed"),
                             earlier_seeds));
  output.write(one_line(counts_in_words(campaign, groups)) + '\n');
  output.commit();
  if (!groups.faults.empty()) return static_cast<int>(ErrorKind::invalid);
  if (std::ranges::none_of(campaign.records,
                           [](const auto& entry) { return entry.second.verdict == Verdict::pass; }))
    usage_error("nothing was checked: the decoder got no seed that it supports");
  return 0;
}

}  // namespace bitexact
