
#include "conformance/gain/census.h"
#include "conformance/suite/vector.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

using testing::Sandbox;

const std::string kRightDecoder = " --command 'fake_decoder none {input} {output}'";

// Holds the suite s, with a standard vector, one with a variant and one with a mix.
struct MixedSuite : Sandbox {
  MixedSuite() {
    succeed(
        "for v in standard sig-position same-sign,sig-position; do "
        "bitexact generate --codec hevc --seed 3 --variant $v -o s || exit; done");
  }
};

TEST_CASE_METHOD(MixedSuite, "a decoder gets only the variant vectors that it declares") {
  const std::string standard = "pass      s/seed_0003\n";
  const std::string single = "pass      s/sig-position_0003\n";
  const std::string all = standard + single + "pass      s/sig-position+same-sign_0003\n";
  const std::string verify = "bitexact verify s" + kRightDecoder;
  CHECK(succeed("bitexact verify s") == all + "bitexact: 3 pass\n");
  CHECK(succeed(verify) == standard + "command: 1 pass; 2 variant vectors left out\n");
  CHECK(succeed(verify + " --variant same-sign") == succeed(verify));
  CHECK(succeed(verify + " --variant sig-position,sig-template,run-level") ==
        standard + single + "command: 2 pass; 1 variant vector left out\n");
  CHECK(succeed(verify + " --variant same-sign --variant sig-position") == all + "command: 3 pass\n");
  CHECK(succeed(verify + " --variant all") == all + "command: 3 pass\n");
  refuse(verify + " --variant same-sing", 2, "no variant 'same-sing'");
}

TEST_CASE_METHOD(MixedSuite, "a variant stream outside a suite is known by its content") {
  succeed("mkdir raw; cp s/seed_0003.265 raw/a.265; cp s/sig-position_0003.265 raw/b.265");
  succeed("cat raw/a.265 raw/b.265 > raw/c.265");
  CHECK(succeed("bitexact verify raw" + kRightDecoder) ==
        "pass      a.265\ncommand: 1 pass; 2 variant vectors left out\n");
  CHECK_THAT(succeed("bitexact verify raw --variant sig-position" + kRightDecoder),
             EndsWith("command: 3 pass\n"));
  refuse("bitexact verify raw/b.265" + kRightDecoder + " > /dev/null", 2, "--variant");
}

TEST_CASE_METHOD(MixedSuite, "a baseline keeps the failures of vectors that are left out") {
  const std::string verify = "bitexact verify s --baseline b --command 'fake_decoder cut {input} {output}'";
  succeed(verify + " --variant all --update-baseline");
  const std::string recorded = read_file(*this / "b");
  CHECK_THAT(recorded, Contains("sig-position_0003"));
  succeed(verify + " && " + verify + " --update-baseline");
  CHECK(read_file(*this / "b") == recorded);
}

TEST_CASE_METHOD(MixedSuite, "a suite names its variants, and one that is unknown is refused") {
  CHECK(read_suite(*this / "s" / kSuiteFile).at(2).variants ==
        Variants{Variant::sig_position, Variant::same_sign});
  refuse(R"(sed -i 's/"same-sign"/"sign-guess"/' s/suite.json; bitexact verify s)", 2,
         "vectors[2].variants[1]");
}

TEST_CASE_METHOD(Sandbox, "every seed gives a stream that uses its variants") {
  succeed("bitexact generate --codec hevc --seed 100 --count 5 --variant same-sign,sig-template -o s");
  for (const Vector& vector : find_vectors({*this / "s"})) {
    CAPTURE(vector.name);
    const Census census = take_census(vector.path);
    CHECK(census.bits.contains("same_sign_flag"));
    for (const char* rival : {"same-sign", "same-sign,sig-template-full"}) {
      succeed(fmt::format("bitexact recode {} --variant {} -o rival", vector.path.string(), rival));
      CHECK(take_census(*this / "rival").bits.at("sig_coeff_flag") !=
            Approx(census.bits.at("sig_coeff_flag")).epsilon(1e-9));
    }
  }
}

TEST_CASE_METHOD(Sandbox, "an outside decoder confirms a variant vector by its standard twin") {
  if (!testing::installed("ffmpeg")) return;
  CHECK_THAT(succeed("bitexact generate --codec hevc --seed 613 --variant same-sign -o s --confirm ffmpeg"),
             Contains("pass      same-sign_0613.265 (standard twin)"));
  CHECK_THAT(read_file(*this / "s" / kSuiteFile), Contains(R"("stream": "standard twin")"));
  CHECK(temporary_folder_is_empty());
  // The vector itself is beyond it.
  CHECK(run("bitexact verify s --decoder ffmpeg --variant same-sign").code == 1);
}

TEST_CASE_METHOD(Sandbox, "variants that a stream cannot have are refused before anything is made") {
  refuse("bitexact generate --codec hevc --seed 1 --variant run-level -o s", 2, "a variant of H.264");
  refuse("bitexact generate --codec hevc --seed 1 --variant sig-position,sig-template -o s", 2,
         "cannot be mixed");
  refuse("bitexact generate --codec h264 --seed 1 --variant run-level --profile baseline -o s", 2,
         "needs CABAC");
  CHECK(files().empty());
}

TEST_CASE("every variant and legal mix has six shipped vectors, whose streams name it") {
  std::map<std::string, int> count;
  for (const Vector& vector : find_vectors({shipped_vectors()})) {
    CAPTURE(vector.name);
    CHECK(variants_of_file(vector.path) == vector.variants());
    if (!vector.entry->damage) ++count[vector.variants().names()];
  }
  for (const Codec codec : {Codec::h264, Codec::hevc}) {
    for (const Variants variants : Variants::all_for(codec)) {
      CAPTURE(variants.names());
      CHECK(count[variants.names()] >= 6);
    }
  }
}

}  // namespace
}  // namespace bitexact
