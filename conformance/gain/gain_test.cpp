#include <nlohmann/json.hpp>

#include "conformance/gain/report.h"
#include "conformance/suite/json_file.h"
#include "conformance/suite/vector.h"
#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/shipped_vectors.h"

namespace bitexact {
namespace {

Side side(int64_t bytes, double sign_bits, std::optional<double> psnr, double seconds) {
  const std::map<std::string, double> bits{{"signs", sign_bits},
                                           {"levels", 8.0 * static_cast<double>(bytes) - sign_bits}};
  return {{bytes, bits, {}}, seconds, 0, psnr};
}

// On the clip the rate doubles for each 3 dB, and the variant spends as much for 0.3 dB more. So at equal
// quality it spends 2^-0.1 times as much, which is 6.70% less.
Gains worked_example() {
  Gains gains;
  gains.request.variant = {Variant::sig_position};
  gains.inputs = {{"a<&é", {{{}, side(1000, 800, {}, 2), side(990, 720, {}, 3)}}},
                  {"b", {{{}, side(3000, 800, {}, 2), side(3090, 1520, {}, 2)}}},
                  {"clip",
                   {{22, side(4000, 0, 40, 1), side(4000, 0, 40.3, 1)},
                    {27, side(2000, 0, 37, 1), side(2000, 0, 37.3, 1)}}}};
  gains.skipped = {{"x", "why"}, {"y", "why"}};
  return gains;
}

TEST_CASE("the table of a worked example") {
  CHECK(gain_table(worked_example()) == R"(sig-position against standard

input   QP  anchor bytes  bytes  change  anchor PSNR    PSNR  BD-rate  decode time
a<&é                1000    990  -1.00%                                       1.50
b                   3000   3090  +3.00%                                       1.00
clip    22          4000   4000   0.00%       40.000  40.300                  1.00
clip    27          2000   2000   0.00%       37.000  37.300                  1.00
clip   all          6000   6000   0.00%                        -6.70%         1.00
total              10000  10080  +0.80%                                       1.17

element     anchor share  anchor bits     bits  change of total
levels             98.0%      78400.0  78400.0            0.00%
signs               2.0%       1600.0   2240.0           +0.80%
all others          0.0%          0.0      0.0            0.00%
total             100.0%      80000.0  80640.0           +0.80%

2 streams skipped: why
sig-position costs 1.00% against standard: slice bytes, mean of 2 inputs (changes from -1.00% to +3.00%)
sig-position saves 6.70% against standard: BD-rate
)");
}

TEST_CASE("the JSON and the chart of a worked example") {
  const Json json = Json::parse(gain_json(worked_example()));
  CHECK(json["format"] == "bitexact-gain");
  CHECK(json["version"] == 1);
  CHECK(json["inputs"][2]["measure"] == "bd_rate");
  CHECK(json["inputs"][2]["change_percent"].get<double>() == Approx(-6.6967));
  CHECK(json["inputs"][0]["points"][0]["variant"]["bits"]["signs"] == 720);
  CHECK(json["means"][0]["change_percent"] == 1);
  CHECK(json["skipped"].size() == 2);
  CHECK_THAT(gain_chart(worked_example()), Contains(">a&lt;&amp;é</text>") && Contains(">-6.70%</text>"));
}

// Holds a.265 and b.265, and the clip c.y4m: two frames of 32x32 with sharp edges and slopes.
struct GainBox : testing::Sandbox {
  GainBox() {
    copy_file(testing::typical_first("hevc")[1].path, *this / "a.265");
    copy_file(testing::typical_first("hevc")[0].path, *this / "b.265");
    std::string clip = "YUV4MPEG2 W32 H32 F25:1 C420jpeg\n";
    for (int frame = 0; frame < 2; ++frame) {
      clip += "FRAME\n";
      for (int i = 0; i < 32 * 48; ++i)
        clip += static_cast<char>((i % 32 + frame) * (i / 32 + 3) + i * i % 23);
    }
    write_file(*this / "c.y4m", clip);
  }

  Json gain(const std::string& arguments) const {
    succeed("bitexact gain --report r.json " + arguments);
    return Json::parse(read_file(*this / "r.json"));
  }

  int64_t size_of(const char* file) const { return static_cast<int64_t>(file_size(*this / file)); }
};

int64_t added_bytes(const Json& point) {
  return point["variant"]["slice_bytes"].get<int64_t>() - point["anchor"]["slice_bytes"].get<int64_t>();
}

TEST_CASE_METHOD(GainBox, "a stream's gain is the difference of its recodings, whatever its own syntax") {
  succeed("for v in sig-position sig-template; do bitexact recode a.265 --variant $v -o $v; done");
  const int64_t expected = size_of("sig-position") - size_of("sig-template");
  REQUIRE(expected != 0);
  for (const std::string stream : {"a.265", "sig-position"})
    CHECK(added_bytes(gain(stream + " --variant sig-position --against sig-template")["total"]) == expected);
}

TEST_CASE_METHOD(GainBox, "sign-after-level moves no bit from one element to another") {
  const Json total = gain("a.265 b.265 --variant sign-after-level")["total"];
  for (const char* name : {"coeff_sign_flag", "coeff_abs_level_remaining", "sig_coeff_flag"})
    CHECK(total["variant"]["bits"][name].get<double>() ==
          Approx(total["anchor"]["bits"][name].get<double>()));
}

TEST_CASE_METHOD(GainBox, "a clip is measured on what encode makes of it") {
  const Json clip = gain("c.y4m --variant sig-position --against sig-template --gop intra")["inputs"][0];
  CHECK(clip["measure"] == "bd_rate");
  REQUIRE(clip["points"].size() == 4);
  for (int i = 0; i < 4; ++i) {
    const std::string encode =
        fmt::format("bitexact encode c.y4m --codec hevc --gop intra --qp {}", 22 + 5 * i);
    succeed(encode + " --variant sig-template -o anchor");
    const Json& point = clip["points"][i];
    CHECK_THAT(succeed(encode + " --variant sig-position -o variant"),
               Contains(fmt::format("PSNR Y {:.2f}", point["variant"]["psnr"].get<double>())));
    CHECK(added_bytes(point) == size_of("variant") - size_of("anchor"));
  }
}

TEST_CASE_METHOD(GainBox, "a recoded clip keeps its quality, and a single point gives no BD-rate") {
  const Json clip = gain("c.y4m --variant sig-template --recode --qp 30 --frames 1")["inputs"][0];
  CHECK(clip["measure"] == "slice_bytes");
  CHECK(clip["points"].size() == 1);
  CHECK(clip["points"][0]["qp"] == 30);
  CHECK(clip["points"][0]["anchor"]["psnr"] == clip["points"][0]["variant"]["psnr"]);
}

TEST_CASE_METHOD(GainBox, "a flat picture above mid-grey has only positive signs") {
  write_file(*this / "flat", "YUV4MPEG2 W16 H16 F25:1 C420jpeg\nFRAME\n" + std::string(384, '\xc8'));
  const Json variant = gain("flat --variant same-sign --lossless")["total"]["variant"];
  CHECK(variant["dominant_sign_share"] == 1);
  CHECK(variant["same_sign_rate"] == 1);
}

TEST_CASE_METHOD(GainBox, "the number of jobs changes no figure but the times") {
  const std::string call = "bitexact gain . --variant same-sign --report r.svg --report r.txt -j ";
  const std::string table = succeed(call + "1");
  CHECK(read_file(*this / "r.txt") == table);
  const std::string chart = read_file(*this / "r.svg");
  CHECK_THAT(chart, Contains(">a.265<") && Contains(">c.y4m<"));
  CHECK(run(call + "4").err.empty());
  CHECK(read_file(*this / "r.svg") == chart);
  CHECK(temporary_folder_is_empty());
}

TEST_CASE_METHOD(GainBox,
                 "streams that a variant does not apply to are skipped, and cannot be all there is") {
  succeed("bitexact generate --codec h264 --seed 1 --profile baseline -o . && rm suite.json c.y4m");
  succeed("bitexact generate --codec h264 --seed 1 --variant run-level -o . && rm suite.json");
  CHECK_THAT(succeed("bitexact gain . --variant ordered-coeffs"),
             Contains("\nrun-level_0001.264 ") && Contains("1 stream skipped: variants need CABAC") &&
                 Contains("2 streams skipped: ordered-coeffs is a variant of H.264, not of HEVC\n"));
  refuse("bitexact gain baseline_0001.264 --variant sign-estimate", 2,
         "baseline_0001.264: variants need CABAC");
}

TEST_CASE_METHOD(GainBox, "the sign hit rate is the share of the differences that are 0") {
  for (const std::string variant : {"sign-estimate", "sign-predict"}) {
    succeed("bitexact encode c.y4m --codec h264 -o c.264 --variant " + variant);
    const double expected = std::stod(succeed(
        "bitexact trace c.264 | awk '/ coeff_sign_diff/ { n++; wrong += $4 } END { print 1 - wrong / n }'"));
    const Json total = gain("c.264 --variant " + variant)["total"];
    CHECK(total["variant"]["sign_hit_rate"].get<double>() == Approx(expected));
    CHECK(!total["anchor"].contains("sign_hit_rate"));
  }
}

TEST_CASE_METHOD(GainBox, "a broken input is named, and the others are still measured") {
  succeed("head -c 3000 a.265 > cut.265; head -c 2000 c.y4m > cut.y4m");
  const testing::Ran ran = run("bitexact gain cut.265 cut.y4m b.265 --variant same-sign");
  CHECK(ran.code == 1);
  CHECK_THAT(ran.err, Contains("cut.265: not measured: NAL") && Contains("cut.y4m: not measured: "));
  CHECK_THAT(ran.out, Contains("2 inputs not measured\n") && EndsWith(": slice bytes\n"));
}

TEST_CASE_METHOD(GainBox, "a suite without a vector gives nothing to measure") {
  write_suite(*this / "none.json", {});
  refuse("bitexact gain none.json --variant same-sign", 2, "none.json: it holds no vector");
}

TEST_CASE_METHOD(GainBox, "a wrong call to gain says why, and writes nothing") {
  const std::string call = "bitexact gain --report r.json ";
  refuse(call + "--variant same-sign", 2, "PATH");
  refuse(call + "a.265", 2, "--variant");
  refuse(call + "a.265 --variant standard", 2, "nothing to compare");
  refuse(call + "a.265 --variant run-level", 2, "a.265: run-level is a variant of H.264, not of HEVC");
  refuse(call + "a.265 --variant same-sign --against run-level", 2, "a variant of H.264");
  refuse(call + "a.265 --variant same-sign --frames 2", 2, "for clips");
  refuse(call + "a.265 --variant same-sign --report r.png", 2, ".txt, .json or .svg");
  refuse(call + "a.265 --variant same-sign --report absent/r.svg", 2, "absent/r.svg");
  refuse(call + "c.y4m --variant same-sign --qp 22,52", 2, "'52' is not a number from 0 to 51");
  refuse(call + "c.y4m --variant same-sign --qp 22,22", 2, "twice");
  refuse(call + "c.y4m --variant same-sign --qp 22 --lossless", 2, "rule each other out");
  refuse(call + "c.y4m --variant same-sign --only-4x4", 2, "H.264");
  CHECK(files() == std::vector<std::string>{"a.265", "b.265", "c.y4m"});
}

}  // namespace
}  // namespace bitexact
