
#include "conformance/suite/suite.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

using testing::Sandbox;

TEST_CASE_METHOD(Sandbox, "generating in parts, even at once, gives the streams of one call") {
  CHECK(succeed("bitexact generate --codec hevc --seed 010 --count 3 -o whole") ==
        "whole/seed_0010.265\nwhole/seed_0011.265\nwhole/seed_0012.265\n");
  succeed("for seed in 10 11 12 11; do bitexact generate --codec hevc --seed $seed -o parts & done; wait");
  succeed("diff -r -x suite.json whole parts && bitexact verify parts");
  CHECK(read_suite(*this / "parts" / kSuiteFile).size() == 3);
}

TEST_CASE_METHOD(Sandbox, "generate overwrites nothing") {
  succeed("mkdir a b; echo mine > a/seed_0001.265; echo '{' > b/suite.json");
  refuse("bitexact generate --codec hevc --seed 1 -o a", 2, "another file has this name");
  refuse("bitexact generate --codec hevc --seed 1 -o b", 2, "b/suite.json: parse error");
  CHECK(succeed("cat a/* b/*") == "mine\n{\n");
}

TEST_CASE_METHOD(Sandbox, "a wrong call to generate makes nothing") {
  refuse("bitexact generate --codec vvc --seed 1 -o s", 2, "vvc");
  refuse("bitexact generate --codec hevc -o s", 2, "--seed");
  refuse("bitexact generate --codec hevc --seed=-1 -o s", 2, "--seed");
  refuse("bitexact generate --codec hevc --seed 18446744073709551615 --count 2 -o s", 2, "last seed");
  refuse("bitexact generate --codec hevc --seed 1 --count 0 -o s", 2, "--count");
  refuse("bitexact generate --codec hevc --seed 1 --profile mian -o s", 2, "main-10");
  refuse("bitexact generate --codec hevc --seed 1 --confirm bitexact -o s", 2, "our own decoder");
  CHECK(files().empty());
}

TEST_CASE_METHOD(Sandbox, "bounds and pins hold, and the suite's command repeats them") {
  const auto [codec, pin, forbidden] = GENERATE(
      table<std::string, std::string, std::string>({{"h264", "entropy_coding_mode_flag", "mb_qp_delta"},
                                                    {"hevc", "cu_qp_delta_enabled_flag", "merge_idx"}}));
  succeed(
      fmt::format("bitexact generate --codec {} --profile main --seed 1 --count 3 --size 50x34..70x34 "
                  "--pictures 4..5 --pin {}=1 --forbid {} --forbid slice_qp_delta=-3..3 -o s",
                  codec, pin, forbidden));
  for (const SuiteEntry& entry : read_suite(*this / "s" / kSuiteFile)) {
    CAPTURE(entry.command);
    for (const PictureFormat& format : entry.facts.formats)
      CHECK((format.width >= 50 && format.width <= 70 && format.height == 34));
    CHECK(entry.facts.pictures <= 5);
    succeed(fmt::format("bitexact trace s/{0} > trace && {1} && cmp {0} s/{0}", entry.file, entry.command));
    CHECK(run(fmt::format("grep ' {} = 1' trace", pin)).code == 0);
    CHECK(run(fmt::format("grep -E ' ({} = 0|{} = [^0]|slice_qp_delta = -?[0-3]$)' trace", pin, forbidden))
              .code == 1);
  }
}

TEST_CASE_METHOD(Sandbox, "wishes that no stream meets are refused") {
  const std::string generate = "bitexact generate --codec h264 --seed 1 -o s ";
  refuse(generate + "--pin pcm_flag", 2, "no syntax element 'pcm_flag'");
  refuse(generate + "--pin mb_type=3 --forbid mb_type=1..5", 2, "no value");
  refuse(generate + "--pin mb_type=5..1", 2, "5 is above 1");
  refuse(generate + "--size 176", 2, "176x144");
  refuse(generate + "--pictures 0", 2, "--pictures");
  refuse(generate + "--directed nothing", 2, "no directed stream");
  CHECK(files().empty());
  refuse(generate + "--size 16x16 --pictures 1 --profile baseline --pin entropy_coding_mode_flag=1", 2,
         "CABAC");
}

TEST_CASE_METHOD(Sandbox, "only a decoder that gave our MD5 confirms a vector") {
  const auto confirm_with = [&](const char* fault) {
    write_file(
        *this / "libde265-dec265",
        fmt::format("#!/bin/sh\n[ $1 = -h ] && echo ' dec265  v9.9' || fake_decoder {} $4 $3\n", fault));
    return run("chmod +x libde265-dec265; PATH=$PWD:$PATH bitexact generate --codec hevc --profile main "
               "--seed 1 -o s "
               "--confirm libde265")
        .code;
  };
  CHECK(confirm_with("cut") == 1);
  CHECK(read_suite(*this / "s" / kSuiteFile).at(0).confirmed_by.empty());
  CHECK(confirm_with("none") == 0);
  CHECK(read_suite(*this / "s" / kSuiteFile).at(0).confirmed_by ==
        std::vector<Confirmation>{{"libde265", "9.9"}});
}

}  // namespace
}  // namespace bitexact
