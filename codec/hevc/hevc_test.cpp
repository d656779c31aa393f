#include <catch2/catch.hpp>

#include "testing/shared_streams.h"
#include "testing/streams.h"

namespace bitexact {
namespace {

using testing::file_contents;

TEST_CASE("HEVC streams from HM and from the field decode to their MD5s") {
  for (const auto& stream : testing::shared_streams(GENERATE("hm", "field"), ".265")) {
    INFO(stream.path);
    CHECK(testing::decoded_md5(file_contents(stream.path)) == stream.md5);
  }
}

TEST_CASE("HEVC streams from HM and from the field are recoded byte for byte") {
  for (const auto& stream : testing::shared_streams(GENERATE("hm", "field"), ".265")) {
    INFO(stream.path);
    const std::string original = file_contents(stream.path);
    CHECK(testing::same_bytes(testing::recoded(original), original));
  }
}

}  // namespace
}  // namespace bitexact
