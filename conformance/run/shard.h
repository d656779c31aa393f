// One of N parts of a run, each of which takes every Nth item.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bitexact {

struct Shard {
  static constexpr int kMost = 1000000;

  // "K/N", with K from 1 to N. Anything else is a usage error.
  static Shard parse(std::string_view text);
  std::string text() const;

  bool takes(uint64_t index) const { return index % count == static_cast<uint64_t>(number - 1); }
  bool is_whole() const { return count == 1; }

  bool operator==(const Shard&) const = default;

  int number = 1;
  int count = 1;
};

// A usage error unless these are the N shards of one N, each once. Each comes with the name of its file.
void check_whole(const std::vector<std::pair<std::string, Shard>>& shards);

}  // namespace bitexact
