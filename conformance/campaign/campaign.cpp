#include "conformance/campaign/campaign.h"

#include <chrono>
#include <mutex>

#include "conformance/generate/tags.h"
#include "conformance/system/lists.h"
#include "conformance/system/parallel.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

struct Tried {
  SeedRecord record;
  std::string finding{};
};

bool is_wrong_answer(Verdict verdict) { return verdict == Verdict::mismatch || verdict == Verdict::error; }

// Without a reduced stream, the first wrong block is all there is to go by.
std::vector<std::string> diagnosed_tools(const Diagnosis& diagnosis) {
  if (!diagnosis.wrong) return {};
  if (diagnosis.wrong->loop_filters_only()) return {"loop-filters"};
  std::vector<std::string> tools = diagnosis.wrong->tools;
  std::ranges::sort(tools);
  return tools;
}

// A crash or a time-out is recorded and left alone: whoever owns the decoder can reduce it.
Tried finding_of(const DecoderUnderTest& subject, ValidStream stream, const Outcome& outcome, int tries) {
  ReducedFailure failure{{std::move(stream)}, outcome};
  if (tries > 0 && is_wrong_answer(outcome.verdict))
    failure = reduce_failure(subject, std::move(failure.stream), outcome, tries);
  const bool reduced = failure.tries > 0;
  return {{outcome.verdict, one_line(failure.outcome.detail),
           one_line(kind_of_failure(failure.outcome.unsteady ? failure.outcome : outcome)),
           reduced && failure.finished ? failure.tools : diagnosed_tools(failure.outcome.diagnosis), reduced,
           md5_of(failure.stream.bytes), failure.stream.facts.output_md5, failure.outcome.log},
          failure.stream.bytes};
}

GeneratedStream with_seed(GenerateRequest request, int64_t seed) {
  request.seed = seed;
  return generate(request);
}

struct SeedStream {
  SeedStream(GenerateRequest request, int64_t seed)
      : generated(with_seed(std::move(request), seed)), valid(generated.bytes, {.strict = true}) {}

  GeneratedStream generated;
  ValidStream valid;
};

Tried try_seed(const CampaignRun& run, int tries, int64_t seed) {
  std::optional<SeedStream> stream;
  try {
    stream.emplace(run.request, seed);
  } catch (const Error& error) {
    return {{std::nullopt, fmt::format("the generator failed: {}", error.what())}};
  }
  const Outcome outcome =
      run.subject.check(stream->valid, fmt::format("seed {}", seed), stream->generated.features);
  if (!is_judged(stream->generated, outcome.verdict) || outcome.symptom == kOutputIsOpen)
    return {{std::nullopt, "the standard leaves the output open"}};
  if (!is_failure(outcome.verdict)) return {{outcome.verdict, one_line(outcome.detail)}};
  return finding_of(run.subject, std::move(stream->valid), outcome, tries);
}

// A seed goes into the journal as soon as it is done, so a slow one holds no other up.
class Workers {
 public:
  Workers(CampaignFolder& folder, const CampaignRun& run)
      : folder_(folder), campaign_(folder.campaign()), run_(run), next_(campaign_.seeds.first) {}

  void work() {
    try {
      while (const std::optional<int64_t> seed = next_seed())
        finish(*seed, try_seed(run_, campaign_.settings.tries, *seed));
    } catch (...) {
      const std::lock_guard lock(mutex_);
      stopped_ = true;
      throw;
    }
  }

 private:
  std::optional<int64_t> next_seed() {
    const std::lock_guard lock(mutex_);
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    if (stopped_ || (begun_ && run_.seconds && spent.count() >= *run_.seconds)) return {};
    int64_t seed = 0;
    do {
      seed = SeedRange::next(campaign_.settings.shard, next_);
      next_ = seed + 1;
    } while (campaign_.records.contains(seed));
    begun_ = true;
    return seed <= campaign_.seeds.last ? std::optional(seed) : std::nullopt;
  }

  void finish(int64_t seed, const Tried& tried) {
    const std::lock_guard lock(mutex_);
    if (stopped_) return;
    folder_.add(seed, tried.record, tried.finding);
    run_.done(seed, tried.record);
  }

  CampaignFolder& folder_;
  const Campaign& campaign_;
  const CampaignRun& run_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  int64_t next_;
  bool begun_ = false;
  bool stopped_ = false;
};

}  // namespace

std::string generator_fingerprint(GenerateRequest request) {
  std::string streams;
  for (request.seed = 0; request.seed < 2; ++request.seed) streams += generate(request).bytes;
  return md5_of(streams);
}

bool is_judged(const GeneratedStream& stream, Verdict verdict) {
  return !is_wrong_answer(verdict) || !contains<std::string>(stream.tags, tag::kOpenOutput);
}

void run_campaign(CampaignFolder& folder, const CampaignRun& run) {
  const SeedRecords& records = folder.campaign().records;
  const auto passed =
      std::ranges::find_if(records, [](const auto& entry) { return entry.second.verdict == Verdict::pass; });
  if (passed != records.end()) run.subject.note_pass(SeedStream(run.request, passed->first).valid);
  Workers workers(folder, run);
  try {
    run_in_order({static_cast<size_t>(run.jobs), [&](size_t) { workers.work(); }, [](size_t) {}, {}},
                 run.jobs);
  } catch (const TargetLost& lost) {
    folder.tidy();
    usage_error("{}. The seeds that were under way are no findings, and run again at the next call",
                lost.what());
  }
  folder.tidy();
}

}  // namespace bitexact
