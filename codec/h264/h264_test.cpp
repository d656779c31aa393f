
#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/shared_streams.h"
#include "testing/streams.h"

namespace bitexact {
namespace {

// Their published MD5s are of 4:2:0 pictures with grey chroma.
bool is_official_monochrome(const testing::SharedStream& stream) {
  return stream.path.filename().string().find("MOLQ") != std::string::npos;
}

TEST_CASE("H.264 conformance streams, and those from JM and from the field, decode to their MD5s",
          "[repeats]") {
  for (const auto& stream : testing::shared_streams(GENERATE("official-h264", "jm", "field"), ".264")) {
    INFO(stream.path);
    if (is_official_monochrome(stream))
      CHECK_THAT(testing::Sandbox().succeed("bitexact decode --md5 --output-format yuv420p '" +
                                            stream.path.string() + "'"),
                 StartsWith(stream.md5));
    else
      CHECK(testing::decoded_md5(read_file(stream.path)) == stream.md5);
  }
}

TEST_CASE("H.264 conformance streams, and those from JM, are recoded byte for byte", "[repeats]") {
  for (const auto& stream : testing::shared_streams(GENERATE("official-h264", "jm"), ".264")) {
    INFO(stream.path);
    const std::string original = read_file(stream.path);
    CHECK(testing::same_bytes(recoded(original), original));
  }
}

}  // namespace
}  // namespace bitexact
