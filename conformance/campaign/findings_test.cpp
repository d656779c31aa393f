// The streams of findings/, which docs/findings.md describes.

#include "conformance/reduce/reduce.h"
#include "conformance/suite/suite.h"
#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/folders.h"
#include "testing/sandbox.h"
#include "testing/streams.h"

namespace bitexact {
namespace {

TEST_CASE("Each finding is strictly valid, has its MD5, and is described") {
  const std::string page = read_file(testing::in_source("docs/findings.md"));
  const std::vector<SuiteEntry> entries = read_suite(testing::in_source("findings") / kSuiteFile);
  CHECK_FALSE(entries.empty());
  for (const SuiteEntry& entry : entries) {
    CAPTURE(entry.file);
    const ValidStream stream(read_file(testing::in_source("findings") / entry.file),
                             testing::strict_options());
    CHECK(md5_of(stream.bytes) == entry.stream_md5);
    CHECK(stream.facts == entry.facts);
    CHECK(page.find(entry.file) != std::string::npos);
  }
}

TEST_CASE("HM and JM give our MD5 for each finding") {
  const auto [decoder, program, codec] = GENERATE(table<const char*, const char*, const char*>(
      {{"hm", "TAppDecoderHighBitDepthStatic", "hevc"}, {"jm", "ldecod", "h264"}}));
  if (!testing::installed(program)) return;
  CHECK_THAT(
      testing::Sandbox().succeed(fmt::format("bitexact verify {} --decoder {} --codec {}",
                                             shell_word(testing::in_source("findings")), decoder, codec)),
      !Contains("unsupported"));
}

}  // namespace
}  // namespace bitexact
