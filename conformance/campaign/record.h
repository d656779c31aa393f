// What a campaign is asked to do, and what it learns of each seed.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "codec/bits/codec.h"
#include "conformance/run/result.h"
#include "conformance/run/shard.h"

namespace bitexact {

// All that the result for a seed depends on. A folder keeps to one set of these.
struct CampaignSettings {
  Codec codec = Codec::hevc;
  std::string profile;          // may be empty
  std::string wishes;           // the generator's other options, as they are typed
  std::string generator;        // tells one that makes other streams
  std::string decoder;          // its name and version
  std::string decoder_options;  // quoted for a shell
  std::string description;      // the MD5 of the decoder's, if it is the user's
  int tries = 0;
  Shard shard;
  int edition = 1;
  std::string program{};  // as Decoder::program_md5 gives it; empty in a folder of the first release
};

struct SeedRange {
  static constexpr int64_t kMost = (int64_t{1} << 53) - 1;  // which every JSON reader keeps exact

  // "A..B", or "A.." for all from A on. Anything else is a usage error.
  static SeedRange parse(const std::string& text);
  std::string text() const;
  bool is_open() const { return last == kMost; }
  // The first of the shard's seeds from `seed` on. It may be past the last.
  static int64_t next(const Shard& shard, int64_t seed);

  bool operator==(const SeedRange&) const = default;

  int64_t first = 0;
  int64_t last = kMost;
};

constexpr const char* seed_verdict_name(std::optional<Verdict> verdict) {
  return verdict ? verdict_name(*verdict) : "not checked";
}

struct SeedRecord {
  bool failed() const { return verdict && is_failure(*verdict); }

  std::optional<Verdict> verdict;  // none without a stream, or without one right output
  std::string detail{};
  // Only for a failure, and of its finding:
  std::string symptom{};
  std::vector<std::string> tools{};  // that the cause is likely to lie in; sorted
  bool reduced = false;
  std::string stream_md5{};
  std::string output_md5{};
  std::vector<std::string> log{};
};

using SeedRecords = std::map<int64_t, SeedRecord>;

// "finding_1017.265"
std::string finding_name(Codec codec, int64_t seed);

}  // namespace bitexact
