
#include "codec/bits/error.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

// Has FFmpeg draw its moving test pattern into a.y4m, and the same samples into a.yuv.
struct ClipBox : testing::Sandbox {
  bool draw(const std::string& format, const char* size, int frames, const char* filter = "null") const {
    if (!testing::installed("ffmpeg")) return false;
    succeed(
        fmt::format("ffmpeg -v error -y -f lavfi -i testsrc2=s=96x64:r=30000/1001 -frames:v {} -vf "
                    "{},scale={},setsar=128/117:max=200,format={} -strict -1 a.y4m",
                    frames, filter, size, format));
    succeed("ffmpeg -v error -y -i a.y4m -f rawvideo a.yuv");
    return true;
  }

  // Whether the file `trace` shows an element of this value.
  bool holds(const char* element, int value) const {
    return run(fmt::format(R"(grep -qE ' {}(\[.*\])? = {}$' trace)", element, value)).code == 0;
  }
};

TEST_CASE_METHOD(ClipBox, "FFmpeg decodes the encoder's streams to our MD5", "[long]") {
  const std::string format = GENERATE("yuv420p", "yuv422p10le", "yuv444p", "yuv420p10le", "gray");
  if (!draw(format, "70x42", 7, "noise=c0s=12:c0f=t")) return;
  for (const std::string codec : {"h264", "hevc"}) {
    for (const char* options :
         {"--qp 12", "--qp 33 --gop low-delay", "--gop intra --frames 2", "--lossless"}) {
      CAPTURE(format, codec, options);
      succeed(fmt::format("bitexact encode a.y4m -o a --codec {} {}", codec, options));
      // FFmpeg gives monochrome H.264 grey chroma.
      const char* layout = format == "gray" && codec == "h264" ? "--output-format yuv420p" : "";
      CHECK(succeed(fmt::format("ffmpeg -v error -f {} -i a -f rawvideo - | md5sum", codec)) ==
            succeed(fmt::format("bitexact decode --strict --md5 {} - < a", layout)));
    }
  }
}

TEST_CASE_METHOD(ClipBox,
                 "FFmpeg follows the encoder past an IDR period, and agrees on rate, aspect and PSNR") {
  const std::string codec = GENERATE("h264", "hevc");
  if (!draw("yuv420p", "32x24", 70)) return;
  const std::string summary = succeed("bitexact encode a.y4m -o a --codec " + codec);
  CHECK(succeed("ffmpeg -v error -f " + codec + " -i a -f rawvideo - | tee b.yuv | md5sum") ==
        succeed("bitexact decode --strict --md5 - < a"));
  CHECK_THAT(succeed("ffmpeg -v error -f " + codec + " -i a b.y4m && head -n 1 b.y4m"),
             Contains(" F30000:1001 ") && Contains(" A128:117 "));
  const double psnr = std::stod(succeed(
      "ffmpeg -s 32x24 -i a.yuv -s 32x24 -i b.yuv -lavfi psnr -f null - 2>&1 | sed -n 's/.*PSNR y://p'"));
  CHECK_THAT(summary, StartsWith(fmt::format("70 pictures, {} bytes", file_size(*this / "a"))) &&
                          Contains(fmt::format("PSNR Y {:.2f} ", psnr)));
}

TEST_CASE_METHOD(ClipBox, "The encoder uses its tools") {
  if (!draw("yuv420p", "96x64", 5, "noise=c0s=8:c0f=t")) return;
  succeed("bitexact encode a.y4m -o a --codec hevc --qp 22 && bitexact trace a > trace");
  for (const auto& [element, value] : {std::pair("slice_type", 0),
                                       {"slice_type", 1},
                                       {"cu_skip_flag", 1},
                                       {"inter_pred_idc", 2},
                                       {"part_mode", 2},
                                       {"split_transform_flag", 1},
                                       {"transform_skip_flag", 1},
                                       {"sign_data_hiding_enabled_flag", 1},
                                       {"sao_type_idx_luma", 2},
                                       {"hash_type", 0}}) {
    CAPTURE(element);
    CHECK(holds(element, value));
  }
  succeed("bitexact encode a.y4m -o a --codec h264 --qp 22 && bitexact trace a > trace");
  for (const auto& [element, value] : {std::pair("slice_type", 0),
                                       {"slice_type", 1},
                                       {"mb_skip_flag", 1},
                                       {"sub_mb_type", 0},
                                       {"mvd_l1", 0},
                                       {"transform_size_8x8_flag", 0},
                                       {"transform_size_8x8_flag", 1}}) {
    CAPTURE(element);
    CHECK(holds(element, value));
  }
  succeed("bitexact encode a.y4m -o a --codec h264 --qp 22 --only-4x4 && bitexact trace a > trace");
  CHECK(!holds("transform_size_8x8_flag", 1));
}

TEST_CASE_METHOD(ClipBox, "The encoder chooses by a variant's own rates") {
  const auto [codec, variant] = GENERATE(table<const char*, const char*>({{"h264", "sign-estimate"},
                                                                          {"h264", "sign-predict"},
                                                                          {"h264", "run-level"},
                                                                          {"h264", "ordered-coeffs"},
                                                                          {"hevc", "sig-template"},
                                                                          {"hevc", "same-sign"}}));
  if (!draw("yuv444p", "96x64", 2, "noise=c0s=6")) return;
  succeed(fmt::format(
      "bitexact encode a.y4m -o plain --codec {0} && bitexact encode a.y4m -o a --codec {0} --variant {1}",
      codec, variant));
  const std::string md5 = succeed("bitexact decode --strict --md5 - < a");
  CHECK(md5 != succeed("bitexact decode --md5 - < plain"));
  CHECK(md5 == succeed(fmt::format(
                   "bitexact recode a -o - | ffmpeg -v error -f {} -i - -f rawvideo - | md5sum", codec)));
  succeed(fmt::format("bitexact recode a -o - | bitexact recode - -o - --variant {} | cmp - a", variant));
}

TEST_CASE_METHOD(ClipBox, "encode reads raw YUV and pipes") {
  if (!draw("yuv422p10le", "18x11", 3)) return;
  succeed(
      "cat a.y4m | bitexact encode - -o - --codec hevc --lossless | bitexact decode - -o - | cmp - a.yuv");
  succeed(
      "bitexact encode a.yuv -o a --codec h264 --lossless --size 18x11 --input-format yuv422p10le --fps 50");
  succeed("bitexact decode a -o - | cmp - a.yuv && bitexact decode a --y4m -o - | grep -aq ' F50:1 '");
  CHECK_THAT(succeed("bitexact encode a.y4m -o a --codec h264 --frames 2"), StartsWith("2 pictures"));
}

TEST_CASE_METHOD(testing::Sandbox, "encode refuses what it cannot code, and leaves no file") {
  const std::string codec = GENERATE("h264", "hevc");
  const std::string encode = "bitexact encode -o out --codec " + codec + " ";
  const auto piped = [&](const char* file) { return fmt::format("printf '{}' | {} -", file, encode); };
  refuse(piped("YUV4MPEG2 W3 H2\\n"), 3, "odd width");
  refuse(piped("YUV4MPEG2 W2 H3\\n"), 3, "odd height");
  refuse(piped("YUV4MPEG2 W2 H2 C420p12\\n"), 3, "8 to 10 bits");
  refuse(piped("YUV4MPEG2 W8186 H4354\\n"), 3, "level allows pictures of 8186x4354");
  refuse(piped("YUV4MPEG2 W2 H2 A65537:1\\n"), 3, "sample aspect");
  refuse(piped("YUV4MPEG2 W2 H2\\n"), 1, "standard input: the video has no frame");
  refuse(piped(R"(YUV4MPEG2 W2 H2\nFRAME\n123456FRAME\n1)"), 1, "frame 1 is cut short");
  refuse(piped("1234567") + " --size 2x2", 1, "frame 1 is cut short");
  refuse(encode + "a.y4m", 2, "cannot read");
  refuse(encode + "a.yuv", 2, "needs --size");
  refuse(encode + "a.yuv --size 16", 2, "352x288");
  refuse(encode + "a.y4m --qp 52", 2, "0 to 51");
  refuse(encode + "a.y4m --qp 20 --lossless", 2, "rule each other out");
  refuse(piped("YUV4MPEG2 W2 H2\\n") + (codec == "h264" ? " --variant same-sign" : " --variant run-level"), 2,
         "is a variant of");
  CHECK(files().empty());
}

}  // namespace
}  // namespace bitexact
