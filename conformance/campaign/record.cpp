#include "conformance/campaign/record.h"

#include "conformance/system/text.h"

namespace bitexact {

SeedRange SeedRange::parse(const std::string& text) {
  const size_t dots = text.find("..");
  const auto seed_in = [](const std::string& digits) { return decimal<int64_t>(digits).value_or(-1); };
  SeedRange range{-1};
  if (dots != std::string::npos)
    range = {seed_in(text.substr(0, dots)), dots + 2 == text.size() ? kMost : seed_in(text.substr(dots + 2))};
  if (range.first < 0 || range.first > range.last || range.last > kMost)
    usage_error("'{}' is not A..B or A.., with 0 <= A <= B < 2^53", text);
  return range;
}

std::string SeedRange::text() const {
  return is_open() ? fmt::format("{}..", first) : fmt::format("{}..{}", first, last);
}

int64_t SeedRange::next(const Shard& shard, int64_t seed) {
  return seed + (shard.number - 1 + shard.count - seed % shard.count) % shard.count;
}

std::string finding_name(Codec codec, int64_t seed) {
  return fmt::format("finding_{:04}{}", seed, codec_extension(codec));
}

}  // namespace bitexact
