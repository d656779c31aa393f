// Streams seeds through a decoder.
#pragma once

#include "conformance/campaign/folder.h"
#include "conformance/generate/generate.h"
#include "conformance/reduce/failure.h"

namespace bitexact {

// For CampaignSettings::generator. A request that no stream meets is a usage error.
std::string generator_fingerprint(GenerateRequest request);

// Where the standard leaves the output open, another output or a refusal says nothing about the decoder.
bool is_judged(const GeneratedStream& stream, Verdict verdict);

struct CampaignRun {
  const DecoderUnderTest& subject;
  GenerateRequest request;  // but for its seed
  int jobs = 1;
  std::optional<double> seconds;  // after which no seed is begun
  // Hears of each seed once it is in the journal. It is called on one thread at a time.
  std::function<void(int64_t seed, const SeedRecord&)> done;
};

// Runs those of the folder's seeds that its journal lacks.
void run_campaign(CampaignFolder& folder, const CampaignRun& run);

}  // namespace bitexact
