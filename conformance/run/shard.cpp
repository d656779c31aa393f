#include "conformance/run/shard.h"

#include <map>

#include "codec/bits/error.h"
#include "conformance/system/text.h"

namespace bitexact {

Shard Shard::parse(std::string_view text) {
  const std::vector<std::string> parts = split_at(text, '/');
  const auto part = [&](size_t i) { return parts.size() == 2 ? decimal<int>(parts[i]).value_or(0) : 0; };
  const Shard shard{part(0), part(1)};
  if (shard.number < 1 || shard.number > shard.count || shard.count > kMost)
    usage_error("'{}' is not K/N, with K from 1 to N and N at most {}", text, kMost);
  return shard;
}

std::string Shard::text() const { return fmt::format("{}/{}", number, count); }

void check_whole(const std::vector<std::pair<std::string, Shard>>& shards) {
  if (shards.empty()) usage_error("there is no report to merge");
  const auto& [first_file, first] = shards.front();
  std::map<int, std::string> files;
  for (const auto& [file, shard] : shards) {
    if (shard.count != first.count)
      usage_error("{} is shard {} and {} is shard {}: they are not of one run", first_file, first.text(),
                  file, shard.text());
    if (const auto [earlier, is_new] = files.emplace(shard.number, file); !is_new)
      usage_error("shard {} is doubled: it is in {} and in {}", shard.text(), earlier->second, file);
  }
  constexpr size_t kListed = 10;
  std::vector<std::string> missing;
  for (Shard shard{1, first.count}; shard.number <= shard.count && missing.size() < kListed; ++shard.number)
    if (!files.contains(shard.number)) missing.push_back(shard.text());
  const int64_t absent = first.count - std::ssize(files);
  if (absent > 0)
    usage_error("{} missing: {}{}", counted(absent, "shard"), joined(missing),
                absent > std::ssize(missing) ? " and more" : "");
}

}  // namespace bitexact
