// The shipped descriptions against the real decoders, on streams where a careless call would blame them.
#include "conformance/run/description.h"

#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/shared_streams.h"
#include "testing/skip.h"

namespace bitexact {
namespace {

using testing::installed;
using testing::Sandbox;

// FFmpeg's encoders make the streams, so they need nothing from outside.
void make_awkward_streams(const Sandbox& box, Codec codec) {
  const auto encode = [&](const char* name, const char* size, const std::string& options) {
    const char* encoder = codec == Codec::h264 ? "libx264" : "libx265 -x265-params log-level=error";
    box.succeed(fmt::format("ffmpeg -v error -f lavfi -i testsrc={}:d=0.2 -c:v {} {} -f {} {}.bit", size,
                            encoder, options, codec_name(codec), name));
  };
  encode("full_range", "64x64", "-pix_fmt yuvj420p");
  encode("narrow", "70x66", "-pix_fmt yuv420p");
  encode("grey", "66x70", "-pix_fmt gray");
  encode("deep", "96x64", "-pix_fmt yuv422p10le");
  encode("rgb", "64x64", codec == Codec::h264 ? "-c:v libx264rgb" : "-pix_fmt gbrp");
  encode("left_crop", "96x64",
         fmt::format("-pix_fmt yuv420p -bsf:v {}_metadata=crop_left=6:crop_top=2", codec_name(codec)));
  if (codec == Codec::h264)
    encode("turned", "96x64", "-pix_fmt yuv420p -bsf:v h264_metadata=display_orientation=insert:rotate=90");
  box.succeed("cat full_range.bit deep.bit left_crop.bit > changing.bit");
}

void check_shared(const char* decoder, const char* folder, std::initializer_list<const char*> names) {
  for (const char* name : names)
    for (const testing::SharedStream& stream : testing::shared_streams(folder, name))
      CHECK_THAT(
          Sandbox().succeed(fmt::format("bitexact verify --decoder {} '{}'", decoder, stream.path.string())),
          StartsWith("pass "));
}

TEST_CASE("FFmpeg is not made to scale, convert or miscrop", "[repeats]") {
  if (!installed("ffmpeg")) return;
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  const Sandbox box;
  make_awkward_streams(box, codec);
  CHECK_THAT(box.succeed("bitexact verify . --decoder ffmpeg"), !Contains("unsupported"));
}

TEST_CASE("libde265's layout is allowed for") {
  if (!installed("ffmpeg") || !installed("libde265-dec265")) return;
  const Sandbox box;
  make_awkward_streams(box, Codec::hevc);
  CHECK_THAT(box.succeed("bitexact verify . --decoder libde265"), !Contains("unsupported"));
  check_shared("libde265", "hm", {"rext_6.265"});  // 10-bit luma, 8-bit chroma
}

TEST_CASE("GStreamer's padded rows are allowed for", "[repeats]") {
  if (!installed("ffmpeg") || !installed("gst-launch-1.0")) return;
  const Sandbox box;
  for (const Codec codec : {Codec::h264, Codec::hevc}) {
    make_awkward_streams(box, codec);
    // GStreamer's libav element ignores a crop on the left.
    box.succeed("rm left_crop.bit changing.bit; for f in *.bit; do mv $f $f." +
                std::string(codec_name(codec)) + "; done");
  }
  const auto [name, passes] =
      GENERATE(table<const char*, const char*>({{"gstreamer-libav", ": 11 pass\n"},
                                                {"gstreamer-libde265", ": 2 pass, "},
                                                {"gstreamer-openh264", ": 3 pass, "}}));
  if (box.run(fmt::format("bitexact decoders {}", name)).code != 0) return testing::report_skip(name);
  CHECK_THAT(box.succeed(fmt::format("bitexact verify . --decoder {}", name)), Contains(passes));
}

TEST_CASE("HM's layout is allowed for") {
  if (!installed("ffmpeg") || !installed("TAppDecoderStatic")) return;
  const Sandbox box;
  make_awkward_streams(box, Codec::hevc);
  CHECK_THAT(box.succeed("bitexact verify . --decoder hm"),
             Contains("unsupported  changing.bit") && Contains("6 pass"));
  check_shared("hm", "hm", {"rext_6.265", "rext_37.265"});
}

TEST_CASE("JM's layout is allowed for") {
  if (!installed("ffmpeg") || !installed("ldecod")) return;
  const Sandbox box;
  make_awkward_streams(box, Codec::h264);
  remove(box / "changing.bit");  // JM 19.1 crashes on it
  CHECK_THAT(box.succeed("bitexact verify . --decoder jm"), !Contains("unsupported"));
  check_shared("jm", "jm", {"high10_15.264", "high422_116.264"});  // monochrome; 10-bit luma, 8-bit chroma
}

TEST_CASE("a description rules out only what it names") {
  const Support support{.bit_depths = {8, 10}, .unequal_depths = false, .missing_features = {"tiles"}};
  const auto objection = [&](const PictureFormat& format, const std::string& feature) {
    StreamFacts facts;
    facts.formats = {PictureFormat(), format};
    return support.objection(facts, {feature});
  };
  CHECK(objection({8, 8, 3, 10, 10}, "pcm").empty());
  CHECK(objection({8, 8, 0, 8, 16}, "pcm").empty());
  CHECK(objection({8, 8, 1, 12, 12}, "pcm") == "4:2:0 at 12 bits");
  CHECK(objection({8, 8, 1, 8, 10}, "pcm") == "4:2:0 at 8 bits (luma) and 10 (chroma)");
  CHECK(objection({8, 8, 1, 8, 8}, "tiles") == "tiles");
}

}  // namespace
}  // namespace bitexact
