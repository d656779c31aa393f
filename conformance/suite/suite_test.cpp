#include "conformance/suite/suite.h"

#include "conformance/suite/vector.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

const std::string kSuite = R"({"format": "bitexact-suite", "version": 1, "owner": "Zoë", "vectors": [
  {"file": "a.265", "purpose": "Tiles.", "codec": "hevc", "profile": "main", "level": "2", "pictures": 3,
   "formats": [{"width": 16, "height": 8, "chroma": "4:2:2", "bit_depth_luma": 8, "bit_depth_chroma": 10}],
   "features": ["tiles"], "stream_md5": "0123456789ABCDEF0123456789abcdef", "ticket": 12,
   "output_md5": "ffffffffffffffffffffffffffffffff", "command": "make it",
   "confirmed_by": [{"decoder": "hm", "version": "16.20"}]}]})";

std::vector<SuiteEntry> read_text(const std::string& text) {
  const TemporaryFolder folder;
  write_file(folder.path() / kSuiteFile, text);
  return read_suite(folder.path() / kSuiteFile);
}

std::vector<SuiteEntry> read_changed(const std::string& from, const std::string& to) {
  return read_text(std::string(kSuite).replace(kSuite.find(from), from.size(), to));
}

std::vector<std::string> names_of(const std::vector<Path>& paths) {
  std::vector<std::string> names;
  for (const Vector& vector : find_vectors(paths)) names.push_back(vector.name);
  return names;
}

TEST_CASE("a suite of version 1 opens, however it was saved") {
  const testing::Sandbox box;
  write_file(box / "clean", kSuite);
  for (const char* saving :
       {"cat", R"(sed 's/$/\r/')", R"(printf '\357\273\277'; cat)", "iconv -f UTF-8 -t UTF-16",
        "iconv -f UTF-8 -t UTF-16BE", "iconv -f UTF-8 -t UTF-32"}) {
    const SuiteEntry entry = read_text(box.succeed(fmt::format("({}) < clean", saving))).at(0);
    CHECK(entry.stream_md5 == "0123456789abcdef0123456789abcdef");
    CHECK(entry.facts == StreamFacts{Codec::hevc, std::string(32, 'f'), 3, {{16, 8, 2, 8, 10}}, "main", "2"});
    CHECK(entry.confirmed_by == std::vector<Confirmation>{{"hm", "16.20"}});
  }
}

TEST_CASE("a suite that was written by hand may leave out what only describes a vector") {
  CHECK(read_changed(R"("purpose": "Tiles.",)", "").at(0).purpose.empty());
  CHECK(read_changed(R"(["tiles"])", "null").at(0).features.empty());
  CHECK(read_changed("hevc", "H264").at(0).facts.codec == Codec::h264);
}

TEST_CASE("a faulty suite is refused with the place and the cause") {
  CHECK_THROWS_WITH(read_changed(R"("version": 1)", R"("version": 2)"), Contains("version 2"));
  CHECK_THROWS_WITH(read_changed("bitexact-suite", "other"), Contains("is not \"bitexact-suite\""));
  CHECK_THROWS_WITH(read_changed("[\"tiles\"]", "[\"tiles\",]"),
                    Contains("suite.json") && Contains("line 4"));
  CHECK_THROWS_WITH(read_changed("ffff", "xyz"), Contains("line 5: vectors[0].output_md5") && Contains("32"));
  CHECK_THROWS_WITH(read_changed("\"pictures\": 3", "\"pictures\": 3.5"),
                    Contains("line 2: vectors[0].pictures (3.5)"));
  CHECK_THROWS_WITH(read_changed("\"level\"", "\"profile\""), Contains("\"profile\" stands twice"));
  CHECK_THROWS_WITH(read_changed("\"codec\"", "\"kodek\""), Contains("vectors[0] has no \"codec\""));
  CHECK_THROWS_WITH(read_changed("a.265", "x/../../a.265"), Contains("inside the suite's folder"));
  CHECK_THROWS_WITH(read_text(""), Contains("empty"));
  CHECK_THROWS_WITH(read_text(std::string(100'000, '[')), Contains("nested"));
}

TEST_CASE("adding to a suite keeps what it held") {
  const testing::Sandbox box;
  write_file(box / kSuiteFile, kSuite);
  SuiteEntry again = read_suite(box / kSuiteFile).at(0);
  again.purpose = "Other words.";
  again.confirmed_by = {{"ffmpeg", "5"}, {"hm", "16.20"}};
  SuiteEntry added = again;
  added.file = "b.265";
  add_to_suite(box / kSuiteFile, {again, added});

  const std::vector<SuiteEntry> entries = read_suite(box / kSuiteFile);
  REQUIRE(entries.size() == 2);
  CHECK(entries[0].purpose == "Tiles.");
  CHECK(entries[0].confirmed_by == std::vector<Confirmation>{{"hm", "16.20"}, {"ffmpeg", "5"}});
  CHECK(entries[1].facts == added.facts);
  CHECK_THAT(read_file(box / kSuiteFile), Contains("Zoë") && Contains("\"ticket\": 12"));
}

TEST_CASE("a vector has one name, whichever path leads to it") {
  const testing::Sandbox box;
  box.succeed(
      "mkdir -p all/hevc raw/sub other; touch raw/b.265 raw/sub/a.BIT raw/._b.265 raw/b.md5 other/b.265");
  write_file(box / "all/hevc/suite.json", kSuite);
  using Names = std::vector<std::string>;
  for (const char* path : {"all", "all/", "all/hevc", "all/hevc/.", "all/hevc/suite.json"})
    CHECK(names_of({box / path}) == Names{"hevc/a"});
  CHECK(names_of({box / "raw", box / "raw/b.265"}) == Names{"b.265", "sub/a.BIT"});
  CHECK(names_of({box / "raw/b.265", box / "other"}) == Names{"raw/b.265", "other/b.265"});
}

}  // namespace
}  // namespace bitexact
