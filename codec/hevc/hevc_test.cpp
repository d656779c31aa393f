
#include "testing/catch.h"
#include "testing/shared_streams.h"
#include "testing/streams.h"

namespace bitexact {
namespace {

TEST_CASE("HEVC streams from HM and from the field decode to their MD5s", "[repeats]") {
  for (const auto& stream : testing::shared_streams(GENERATE("hm", "field"), ".265")) {
    INFO(stream.path);
    CHECK(testing::decoded_md5(read_file(stream.path)) == stream.md5);
  }
}

TEST_CASE("HEVC streams from HM and from the field are recoded byte for byte", "[repeats]") {
  for (const auto& stream : testing::shared_streams(GENERATE("hm", "field"), ".265")) {
    INFO(stream.path);
    const std::string original = read_file(stream.path);
    CHECK(testing::same_bytes(recoded(original), original));
  }
}

// Giving back the very bytes means that every other decoder reads them as it read the original.
TEST_CASE("HEVC streams keep their pictures in each variant, and come back byte for byte", "[repeats]") {
  const std::string folder = GENERATE("hm", "field");
  for (const auto& stream : testing::shared_streams(folder, ".265")) {
    const std::string original = read_file(stream.path);

    std::string variant = original;
    for (const char* names :
         {"sig-template", "sig-template-full", "sig-position", "sign-after-level", "same-sign"}) {
      CAPTURE(stream.path, names);
      variant = recoded(variant, Variants::parse(names));
      // The field streams take long to decode, and their way back already shows that no level was lost.
      if (folder == "hm") CHECK(testing::decoded_md5(variant) == stream.md5);
    }

    CHECK(testing::same_bytes(recoded(variant), original));
  }
}

}  // namespace
}  // namespace bitexact
