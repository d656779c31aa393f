#include <algorithm>

#include "conformance/generate/directed.h"
#include "conformance/suite/selection.h"
#include "conformance/system/lists.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

TEST_CASE("every shipped vector is strictly valid, has its suite's facts, and is confirmed or tagged",
          "[long]") {
  StreamOptions options;
  options.strict = true;
  for (const Vector& vector : find_vectors({shipped_vectors()})) {
    CAPTURE(vector.name);
    const SuiteEntry& entry = vector.entry.value();
    CHECK(md5_of_file(vector.path) == entry.stream_md5);
    if (entry.damage) continue;
    CHECK(examine(InputFile(vector.path).stream(), codec_of_file(vector.path), options) == entry.facts);
    const bool confirmed = std::any_of(entry.confirmed_by.begin(), entry.confirmed_by.end(),
                                       [](const Confirmation& by) { return by.decoder != "bitexact"; });
    CHECK(confirmed != contains<std::string>(entry.tags, tag::kUnconfirmed));
    if (!confirmed) CHECK_THAT(entry.purpose, Matches(R"(.*\b([0-9]|[A-F])\.[0-9].*)"));  // a clause
  }
}

TEST_CASE("every shipped vector is what its command generates", "[repeats]") {
  for (const Vector& vector : find_vectors({shipped_vectors()})) {
    CAPTURE(vector.name);
    const SuiteEntry& entry = vector.entry.value();
    if (entry.damage) continue;
    const testing::Sandbox box;
    box.succeed(entry.command);
    CHECK(md5_of_file(box / vector.path.filename()) == entry.stream_md5);
    CHECK(read_suite(box / kSuiteFile).at(0).features == entry.features);
  }
}

TEST_CASE("the standard vectors fit in 8 MB, hold each directed stream, and keep small pictures apart") {
  uintmax_t bytes = 0;
  for (const Codec codec : {Codec::h264, Codec::hevc}) {
    const Path folder = shipped_vectors() / codec_name(codec);
    bytes += file_size(folder / kSuiteFile);
    std::string commands;
    for (const SuiteEntry& entry : read_suite(folder / kSuiteFile)) {
      CAPTURE(entry.file);
      bytes += file_size(folder / entry.file);
      commands += entry.command;
      const auto is_small = [](const PictureFormat& format) {
        return format.width < 144 || format.height < 144;
      };
      CHECK(std::ranges::any_of(entry.facts.formats, is_small) == entry.file.starts_with("small/"));
    }
    for (const Directed& directed : directed_streams(codec))
      if (commands.find("--directed " + directed.name + ' ') == std::string::npos) FAIL_CHECK(directed.name);
  }
  CHECK(bytes <= 8'000'000);
}

TEST_CASE_METHOD(testing::Sandbox, "tags and profiles select vectors") {
  succeed(
      "for o in '--profile main' '--profile main-10' '--profile main-still-picture --size 64x64'; do "
      "bitexact generate --codec hevc --seed 1 $o -o s || exit; done");
  std::vector<SuiteEntry> entries = read_suite(*this / "s" / kSuiteFile);
  CHECK(contains<std::string>(entries.at(2).tags, tag::kSmall));
  entries[0].tags = {};
  entries[1].tags = {tag::kUnconfirmed};
  entries[2].tags = {tag::kSmall};
  write_suite(*this / "s" / kSuiteFile, entries);
  const auto passes = [&](const std::string& options) {
    return succeed("bitexact verify s " + options + " | tail -1");
  };
  CHECK(passes("") == "bitexact: 2 pass\n");
  CHECK_THAT(run("bitexact verify s").err, Contains("1 vector tagged unconfirmed"));
  CHECK(passes("--with unconfirmed") == "bitexact: 3 pass\n");
  CHECK(passes("--with unconfirmed --profile main") == "bitexact: 2 pass\n");
  CHECK(passes("--without small") == "bitexact: 1 pass\n");
  refuse("bitexact verify s --with unconfirmd", 2, "none of");
  refuse("bitexact verify s --without smal", 2, "none of");
  refuse("bitexact verify s --codec hevc --profile high", 2, "no profile 'high'");
}

}  // namespace
}  // namespace bitexact
