// A campaign's folder. A seed is done once its line is in the journal, and all else is made again from that.
// So the program may die at any moment.
#pragma once

#include <chrono>

#include "conformance/campaign/files.h"
#include "conformance/suite/suite.h"

namespace bitexact {

class CampaignFolder {
 public:
  // Starts a campaign, or opens the one that is there. It is a usage error if that has other settings, if
  // another program has it open, or if the folder holds something else.
  CampaignFolder(Path path, const CampaignSettings& settings, SeedRange seeds);

  const Campaign& campaign() const { return campaign_; }

  // `stream` is the finding, where the record is of a failure.
  void add(int64_t seed, const SeedRecord& record, std::string_view stream);
  // Writes all files anew, in the order of the seeds.
  void tidy();

 private:
  void take_over();
  // The files that only sum up the journal.
  void write_summaries();
  SuiteEntry suite_entry(int64_t seed, const SeedRecord& record) const;

  Path path_;
  Descriptor lock_;
  Campaign campaign_;
  std::map<int64_t, SuiteEntry> entries_;
  Descriptor journal_;
  bool summaries_lag_ = false;
  std::chrono::steady_clock::time_point next_summaries_;
};

// A usage error unless it is still the stream of the record.
std::string read_finding(const Path& file, const SeedRecord& record);

}  // namespace bitexact
