#include "conformance/run/shard.h"

#include "testing/catch.h"

namespace bitexact {
namespace {

TEST_CASE("a shard is K/N with K from 1, and nothing else") {
  CHECK(Shard::parse("2/3") == Shard{2, 3});
  CHECK(Shard::parse("010/10") == Shard{10, 10});
  for (const char* text :
       {"", "/", "1", "0/3", "4/3", "-1/3", "1/0", "1/3/5", "1/3x", "1.0/3", " 1/3", "1/99999999999"})
    CHECK_THROWS_WITH(Shard::parse(text), Contains("is not K/N"));
}

TEST_CASE("each index belongs to one shard") {
  for (uint64_t index = 0; index < 7; ++index)
    for (int number = 1; number <= 3; ++number)
      CHECK(Shard{number, 3}.takes(index) == (number == std::array{1, 2, 3, 1, 2, 3, 1}[index]));
}

TEST_CASE("only all the shards of one count are whole") {
  CHECK_NOTHROW(check_whole({{"b", {2, 2}}, {"a", {1, 2}}}));
  CHECK_THROWS_WITH(check_whole({}), Contains("no report"));
  CHECK_THROWS_WITH(check_whole({{"b", {2, 3}}}), "2 shards missing: 1/3, 3/3");
  CHECK_THROWS_WITH(check_whole({{"a", {1, 2}}, {"b", {1, 2}}}), "shard 1/2 is doubled: it is in a and in b");
  CHECK_THROWS_WITH(check_whole({{"a", {1, 2}}, {"b", {2, 3}}}), Contains("not of one run"));
}

}  // namespace
}  // namespace bitexact
