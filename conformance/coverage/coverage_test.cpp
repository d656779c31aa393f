#include <nlohmann/json.hpp>

#include "conformance/coverage/pattern.h"
#include "conformance/coverage/typos.h"
#include "conformance/generate/generate.h"
#include "conformance/suite/vector.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

using probed::Effect;
using testing::Sandbox;

TEST_CASE("a pattern matches whole names and whole numbers") {
  CHECK(matches("a {1..12}, *", "a 12, b"));
  CHECK(matches("{x/y z}: *{4x4/8x8}*", "y z: of 8x8 blocks"));
  CHECK(matches("*", ""));
  CHECK_FALSE(matches("a {1..12}, *", "a 13, b"));
  CHECK_FALSE(matches("a 1*", "a 12"));
  CHECK_FALSE(matches("a {1/2}*", "a 12"));
  CHECK_FALSE(matches("*{2..3}", "a 12"));
  CHECK_FALSE(matches("a", "ab"));
  CHECK_THROWS_AS(matches("{a", "a"), Error);
}

TEST_CASE("no two points have one name, and every rule speaks of some point or typo") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  std::set<std::string> names;
  for (const CoveragePoint& point : points_of(codec))
    if (!names.insert(point.name).second) FAIL_CHECK(point.name);
  for (const TableTypo& typo : typos_of(codec)) names.insert(typo.name);
  for (const ReachRule& rule : reach_rules(codec)) {
    CAPTURE(rule.pattern);
    CHECK(std::ranges::any_of(names, [&](const std::string& name) { return matches(rule.pattern, name); }));
  }
}

// The counts of Tables 9-4, 9-5, 9-7 to 9-10 and 9-44 in H.264, and of 8.6.4.2 and Table 8-12 in H.265.
TEST_CASE("a table has a point for each of its entries") {
  const auto [codec, family, entries] =
      GENERATE(table<Codec, std::string, int>({{Codec::h264, "table coded_block_pattern", 2 * (48 + 16)},
                                               {Codec::h264, "table coeff_token", 4 * 62 + 14 + 30},
                                               {Codec::h264, "table total_zeros", 135 + 9 + 35},
                                               {Codec::h264, "table run_before", 27 + 15},
                                               {Codec::h264, "table rangeTabLps", 63 * 4},
                                               {Codec::hevc, "table transMatrix", 32 * 32},
                                               {Codec::hevc, "table tC", 54}}));
  CHECK(std::ranges::count(points_of(codec), family, &CoveragePoint::family) == entries);
}

TEST_CASE("a decoder must decode the streams of the profiles that its own holds") {
  const auto decodes = [](Codec codec, const char* decoder, const char* stream) {
    return find_profile(codec, decoder)->has(tools_of(codec, stream));
  };
  CHECK(decodes(Codec::h264, "high", "main"));
  CHECK(decodes(Codec::h264, "main", "constrained-baseline"));
  CHECK(decodes(Codec::h264, "high-444", "cavlc-444-intra,high-10"));
  CHECK_FALSE(decodes(Codec::h264, "high-444", "baseline"));
  CHECK_FALSE(decodes(Codec::h264, "high-10-intra", "constrained-baseline"));
  CHECK_FALSE(decodes(Codec::h264, "high-444", "extended"));
  CHECK(decodes(Codec::hevc, "main-10", "main-still-picture"));
  CHECK(decodes(Codec::hevc, "main-422-10", "monochrome-10"));
  CHECK_FALSE(decodes(Codec::hevc, "main-10", "monochrome"));
  CHECK_FALSE(decodes(Codec::hevc, "main-444-12", "monochrome-16"));
  CHECK_FALSE(decodes(Codec::hevc, "main-444-16-intra", "high-throughput-444-16-intra"));
}

std::set<std::string> missed_in(const Path& report) {
  return nlohmann::json::parse(read_file(report))["standards"][0]["missed"];
}

TEST_CASE_METHOD(Sandbox, "coverage finds in x264's streams what x264 was told to use") {
  if (!testing::installed("ffmpeg")) return;
  const std::string encode =
      "ffmpeg -v error -f lavfi -i testsrc=176x144:d=0.4 -pix_fmt yuv420p -x264-params ";
  succeed(encode + "cabac=0:bframes=0:8x8dct=0:no-deblock=1 plain.264; " + encode +
          "bframes=2:b-adapt=0 rich.264");
  succeed("for s in plain rich; do bitexact coverage $s.264 --report $s.json || exit; done");
  const std::set<std::string> plain = missed_in(*this / "plain.json");
  const std::set<std::string> rich = missed_in(*this / "rich.json");
  for (const char* point :
       {"element entropy_coding_mode_flag: most", "context: ctxIdx 24, cabac_init_idc 0, bin 1",
        "pair: B_Skip, deblocking", "table normAdjust8x8: m 5, column 0"}) {
    CAPTURE(point);
    CHECK(plain.contains(point));
    CHECK_FALSE(rich.contains(point));
  }
  CHECK_FALSE(plain.contains("table coeff_token: nC 0 to 1, row 0"));
  CHECK(rich.contains("table coeff_token: nC 0 to 1, row 0"));
  CHECK(rich.contains("context: ctxIdx 24, cabac_init_idc 1, bin 1"));
}

TEST_CASE_METHOD(Sandbox, "coverage reports agree, and say what does not count") {
  succeed("bitexact generate --codec hevc --seed 1 --profile main --pictures 2 -o s; cp s/*.265 a.265");
  const std::string text = succeed("bitexact coverage s --report c.json --report c.html --report c.txt");
  const nlohmann::json json = nlohmann::json::parse(read_file(*this / "c.json"))["standards"][0];
  const std::string headline =
      fmt::format("{} of {} reachable", int{json["reached"]}, int{json["reachable"]});
  CHECK(json["missed"].size() == size_t{json["reachable"]} - size_t{json["reached"]});
  CHECK_THAT(text, Contains(headline));
  for (const char* file : {"c.html", "c.txt"})
    CHECK_THAT(read_file(*this / file),
               Contains(headline) && Contains("cbf_chroma 4") && Contains("SliceQpY"));
  CHECK(succeed("bitexact coverage s --all") == read_file(*this / "c.txt"));
  CHECK(succeed("bitexact recode a.265 --variant same-sign -o v.265; bitexact coverage v.265") == text);
  CHECK_THAT(succeed("bitexact coverage a.265 --profile main-10 --all"), !Contains("cbf_chroma 4"));
  CHECK(run("bitexact coverage s --fail-under 99").code == 1);
  const testing::Ran cut = run("head -c 700 a.265 > cut.265; bitexact coverage a.265 cut.265");
  CHECK(cut.code == 1);
  CHECK(cut.out == text);
  CHECK_THAT(cut.err, Contains("cut.265 does not count"));
  refuse("bitexact coverage s --profile main-still-picture", 2, "none is selected");
  refuse("bitexact coverage s --profile mian", 2, "no profile 'mian'");
  refuse("bitexact coverage s --report c.pdf", 2, ".txt, .json or .html");
}

TEST_CASE("a typo has an effect only where the stream depends on its entry") {
  GenerateRequest request{.codec = Codec::hevc, .seed = 1, .profile = "main", .pictures = Range{2, 2}};
  request.pins.pin("slice_type", {2, 2});
  const Witness witness(Codec::hevc, generate(request).bytes);
  const std::vector<TableTypo> typos = typos_of(Codec::hevc);
  const auto effect = [&](const std::string& name) {
    const auto typo = std::ranges::find(typos, "typo " + name, &TableTypo::name);
    REQUIRE(typo != typos.end());
    return witness.effect_of(*typo);
  };
  CHECK(effect("transMatrix: frequency 0, place 0, +1") == Effect::picture);
  CHECK(effect("initValue: cbf_luma 0, initType 0, -1") == Effect::refusal);
  CHECK(effect("initValue: cbf_luma 0, initType 1, -1") == Effect::none);
  CHECK(effect("luma filter: fraction 1, tap 3, +1") == Effect::none);
  CHECK(effect("ScanOrder: coefficients, diagonal, sPos 0, x, -1") == Effect::impossible);
}

TEST_CASE_METHOD(Sandbox,
                 "the shipped vectors reach every point that a legal stream can, in each common profile",
                 "[repeats]") {
  succeed("bitexact coverage --fail-under 100 --report c.json");
  const nlohmann::json standards = nlohmann::json::parse(read_file(*this / "c.json"))["standards"];
  REQUIRE(standards.size() == 2);
  for (const nlohmann::json& standard : standards) {
    const Codec codec = codec_named(std::string(standard["codec"])).value();
    CHECK(standard["contradictions"] == nlohmann::json::array());
    for (const nlohmann::json& profile : standard["profiles"]) {
      CAPTURE(profile);
      if (find_profile(codec, std::string(profile["name"]))->common)
        CHECK(profile["reached"] == profile["reachable"]);
    }
  }
}

}  // namespace
}  // namespace bitexact
