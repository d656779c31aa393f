// Streams seeds through a decoder.
#pragma once

#include "conformance/campaign/folder.h"
#include "conformance/reduce/failure.h"

namespace bitexact {

// For CampaignSettings::generator. An unknown profile is a usage error.
std::string generator_fingerprint(Codec codec, const std::string& profile);

struct CampaignRun {
  const DecoderUnderTest& subject;
  int jobs = 1;
  std::optional<double> seconds;  // after which no seed is begun
  // Hears of each seed once it is in the journal. It is called on one thread at a time.
  std::function<void(int64_t seed, const SeedRecord&)> done;
};

// Runs those of the folder's seeds that its journal lacks.
void run_campaign(CampaignFolder& folder, const CampaignRun& run);

// Prints the groups and the counts, and returns the exit code.
int report_campaign(const Campaign& campaign, const Path& folder);

}  // namespace bitexact
