
#include <nlohmann/json.hpp>
#include "conformance/suite/json_file.h"
#include "conformance/suite/suite.h"
#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/skip.h"

namespace bitexact {
namespace {

struct FlusterBox : testing::Sandbox {
  FlusterBox() { succeed("bitexact generate --codec hevc --profile main --seed 1 -o s"); }
};

TEST_CASE_METHOD(FlusterBox, "one of Fluster's suites is run on the streams that it downloaded") {
  const std::string md5 = read_suite(*this / "s/suite.json").at(0).facts.output_md5;
  const std::string suite = R"({"name": "JCT", "codec": "H.265", "description": "", "test_vectors": [
    {"name": "A_1", "source": "A_1.zip", "source_checksum": "ffffffffffffffffffffffffffffffff",
     "input_file": "A/A.bin", "output_format": "yuv420p",
     "result": "MD5"}]})";
  const auto with = [&](const std::string& from, const std::string& to) {
    write_file(*this / "jct.json", replaced(replaced(suite, from, to), "MD5", md5));
    return std::string(
        "bitexact verify jct.json --decoder bitexact --command 'fake_decoder none {input} {output}'");
  };
  refuse(with("JCT", "JCT"), 2, "no folder resources/JCT");
  succeed("mkdir -p there/JCT/A_1/A; cp s/*.265 there/JCT/A_1/A/A.bin");
  CHECK_THAT(succeed(with("JCT", "JCT") + " --resources there"), Contains("pass      command   JCT/A_1\n"));
  for (const char* command : {"coverage", "export -o out", "gain --variant same-sign"})
    succeed(fmt::format("bitexact {} jct.json --resources there", command));
  succeed("mv there resources; " + with("JCT", "JCT"));
  CHECK_THAT(run(with("MD5", std::string(32, '1'))).out,
             Contains("bitexact: 0 pass, 1 mismatch") && Contains("command: 0 pass, 1 mismatch"));
  refuse(with("A_1.zip", "A.bin"), 2, "the stream is not the file that is listed");
  refuse(with("A/A.bin", "B.bin"), 2, "cannot read");
  refuse(with("MD5", "__skip__"), 2, "jct.json: line 4: test_vectors[0].result");
  refuse(with("A/A.bin", "../../../s/main_0001.265"), 2, "line 3");
  refuse(with("H.265", "VP9"), 2, "neither H.264 nor H.265");
}

TEST_CASE_METHOD(FlusterBox, "an export leaves out what Fluster cannot describe, and opens again") {
  succeed(
      "bitexact generate --codec hevc --profile monochrome --seed 2 -o s;"
      "bitexact generate --codec hevc --profile main --variant same-sign --seed 1 -o s");
  const testing::Ran ran = run("bitexact export s -o 'out é'");
  CHECK(ran.out ==
        "out é/test_suites/bitexact-hevc.json: 1 vector\nout é/test_suites/bitexact-hevc-more.json: 1 "
        "vector\n");
  CHECK(ran.err == "left out 1 vector with a syntax variant\n");
  CHECK_THAT(succeed("bitexact verify out*/test_suites/*.json"),
             Contains("pass      bitexact-hevc/s_main_0001\n"));
  refuse("bitexact export s -o out --codec h264", 2, "none is selected");
  refuse("echo >> s/main_0001.265; bitexact export s -o out", 2, "is not the file that its suite lists");
}

TEST_CASE("an export names no format in which Fluster's call of FFmpeg gives other pictures") {
  if (!testing::installed("ffmpeg")) return;
  const testing::Sandbox box;
  box.succeed(R"(make() { name=$1; shift; ffmpeg -v error -f lavfi -i testsrc=64x64:d=0.2 "$@" $name; }
    hevc='-c:v libx265 -x265-params log-level=error -f hevc'
    make full.264 -pix_fmt yuvj420p; make rgb.264 -c:v libx264rgb; make grey.264 -pix_fmt gray
    make left.264 -pix_fmt yuv420p -bsf:v h264_metadata=crop_left=6
    make top.264 -pix_fmt yuv420p -bsf:v h264_metadata=crop_top=6
    make grey.265 $hevc -pix_fmt gray10le; make rgb.265 $hevc -pix_fmt gbrp10le)");
  CHECK(box.run("bitexact export . -o out").err ==
        "left out 1 vector with a crop on the left\n"
        "left out 1 vector with full range at 8 bits\n"
        "left out 1 vector with monochrome H.264\n");
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(box / "out/test_suites")) {
    const Json document = read_json(file);
    for (const JsonValue& vector : JsonValue(document, file)["test_vectors"].items()) {
      CHECK_THAT(box.succeed(fmt::format("ffmpeg -v error -i {} -filter format=pix_fmts={} -f md5 -",
                                         vector["input_file"].text(), vector["output_format"].text())),
                 Contains(vector["result"].text()));
      ++count;
    }
  }
  CHECK(count == 4);
}

TEST_CASE("the real Fluster runs an export") {
  if (!testing::installed("fluster") || !testing::installed("ffmpeg")) return;
  const testing::Sandbox box;
  box.succeed(
      "for f in yuv420p yuv422p10le; do ffmpeg -v error -f lavfi -i testsrc=64x64:d=0.2 -pix_fmt $f $f.264; "
      "done;"
      "bitexact export . -o out");
  const std::string fluster = "fluster -ne -o results -tsd out/test_suites -r out/resources ";
  box.succeed(fluster + "download");
  const testing::Ran ran = box.run(fluster + "run -v -j 1 -d FFmpeg-H.264 2>&1");
  if (ran.out.find("Unrecognized option") != std::string::npos)
    return testing::report_skip("this Fluster is too old for this FFmpeg");
  CHECK_THAT(ran.out, Contains("Ran 2/2 tests successfully"));
}

}  // namespace
}  // namespace bitexact
