// The two files of a campaign folder that docs/campaigns.md describes.
#pragma once

#include "conformance/campaign/record.h"
#include "conformance/system/files.h"

namespace bitexact {

inline constexpr const char* kCampaignFile = "campaign.json";
inline constexpr const char* kJournalFile = "seeds.jsonl";

struct Campaign {
  CampaignSettings settings;
  SeedRange seeds;  // of the latest call
  SeedRecords records{};
};

// Empty if the folder holds no campaign.
std::optional<int> edition_of_campaign(const Path& folder);
// A last line of the journal that was cut short does not count.
Campaign read_campaign(const Path& folder);

// The settings, and the groups of findings.
void write_campaign_file(const Path& folder, const Campaign& campaign);

std::string journal_line(int64_t seed, const SeedRecord& record);

// The first setting that differs, with both values; empty if none does.
std::string settings_difference(const CampaignSettings& a, const CampaignSettings& b);

}  // namespace bitexact
