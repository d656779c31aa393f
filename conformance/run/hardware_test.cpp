// The descriptions of hardware, with software in the device's place, and the forms of input that a decoder
// may want.
#include <set>
#include "conformance/run/catalogue.h"
#include "conformance/run/decoder.h"
#include "testing/scripted_decoder.h"
#include "testing/skip.h"

namespace bitexact {
namespace {

using testing::ScriptedBox;

// Holds streams of both standards in the folder v. Their right and bottom edges are not cropped.
struct HardwareBox : testing::Sandbox {
  HardwareBox() {
    succeed(
        R"(mkdir v; make() { name=$1; shift; ffmpeg -v error -f lavfi -i testsrc=192x160:d=0.12 "$@" v/$name; }
      hevc='-c:v libx265 -x265-params log-level=error'
      make plain.264 -pix_fmt yuv420p
      make cropped.264 -pix_fmt yuv420p -bsf:v h264_metadata=crop_left=6:crop_top=2
      make cropped.265 $hevc -pix_fmt yuv420p -f hevc -bsf:v hevc_metadata=crop_left=2:crop_top=8
      make narrow.265 $hevc -pix_fmt yuv420p -f hevc -s 150x146
      make deep.265 $hevc -pix_fmt yuv420p10le -f hevc)");
  }

  std::string verify(int code, const std::string& decoder, const std::string& streams) const {
    return ending_with(code,
                       fmt::format("PATH=$PWD/bin:$PATH bitexact verify --decoder {} {}", decoder, streams));
  }
};

std::vector<std::string> untested_of(const std::string& program) {
  std::vector<std::string> names;
  for (const std::string& name : described_names())
    if (name.starts_with(program + '-') && descriptions_of(name).front().untested) names.push_back(name);
  REQUIRE(names.size() >= 6);
  return names;
}

TEST_CASE("each description of FFmpeg on a device passes with software in its place", "[repeats]") {
  if (!testing::installed("ffmpeg")) return;
  const HardwareBox box;
  // A device's pictures come with their left and top margins, and in NV12 or P010.
  box.script("bin/ffmpeg", fmt::format(R"sh(for word; do shift
  case $skip$word in
    yes*) skip= ;;
    -hwaccel | -init_hw_device) skip=yes ;;
    -hwaccel_output_format) skip=yes; set -- "$@" $UNCROPPED ;;
    *_qsv | *_v4l2m2m) set -- "$@" "${{word%_*}}" ;;
    *) set -- "$@" "$(echo "$word" | sed s/hwdownload/null/)" ;;
  esac
done
exec {} "$@")sh",
                                       shell_word(find_program("ffmpeg"))));
  box.script("bin/ls", "");
  for (const std::string& name : untested_of("ffmpeg")) {
    CHECK_THAT(box.verify(0, name, "v"),
               Contains(name == "ffmpeg-v4l2m2m" ? ": 4 pass, 1 unsupported" : ": 5 pass"));
    CHECK_THAT(
        box.succeed(
            "UNCROPPED='-apply_cropping 0' PATH=$PWD/bin:$PATH bitexact verify v/cropped* --decoder " + name),
        Contains(": 2 pass"));
  }
}

TEST_CASE("each description of GStreamer on a device passes with software in its place", "[repeats]") {
  if (!testing::installed("ffmpeg") || !testing::installed("gst-launch-1.0")) return;
  const HardwareBox box;
  if (box.run("for e in avdec_h265 videocodectestsink; do gst-inspect-1.0 --exists $e || exit; done").code !=
      0)
    return testing::report_skip("GStreamer lacks its libav or its bad plugins");
  box.script("bin/gst-launch-1.0",
             fmt::format(R"sh(case "$*" in *_10LE*) format=P010_10LE ;; *) format=NV12 ;; esac
exec {} $(echo "$*" | sed -E "s/! vulkandownload//
  s,[a-z0-9]*(h26[45])dec,avdec_\1 ! videoconvert dither=none chroma-mode=none matrix-mode=none ! video/x-raw\,format=$format,"))sh",
                         shell_word(find_program("gst-launch-1.0"))));
  const std::string streams =
      "v/plain.264 v/narrow.265 v/deep.265";  // libav's element ignores a crop on the left
  for (const std::string& name : untested_of("gstreamer")) {
    box.script("bin/gst-inspect-1.0", "");
    CHECK_THAT(box.verify(0, name, streams), Contains(": 3 pass"));
    box.script("bin/gst-inspect-1.0", "case $2 in *h265dec) ;; *) false ;; esac");
    CHECK_THAT(box.verify(0, name, "v/plain.264 v/deep.265"),
               Contains("unsupported  plain.264") && Contains(": 1 pass"));
  }
}

TEST_CASE("the threaded decoders and OpenH264's pass ordinary streams") {
  if (!testing::installed("ffmpeg")) return;
  const HardwareBox box;
  for (const char* name : {"ffmpeg-threads", "ffmpeg-slice-threads", "libde265-threads", "openh264"}) {
    if (box.run(fmt::format("bitexact decoders {}", name)).code != 0)
      testing::report_skip(name);
    else
      box.verify(0, name, "v");
  }
}

TEST_CASE_METHOD(ScriptedBox, "a description extends shipped ones, and gives values to their places") {
  script("bin/ffmpeg", R"(echo "$*" >> "$LOG"; echo ffmpeg version 1 >&2; exec bitexact decode - -o -)");
  const std::string call = "LOG=$PWD/log PATH=$PWD/bin:$PATH bitexact verify s --decoder d.toml";
  describe("extends = 'ffmpeg'\ncodecs = 'hevc'\nvalues.threads = \"-threads '7 or so'\"");
  CHECK_THAT(succeed(call), Contains("d 1: 3 pass"));
  CHECK_THAT(text("log"), Contains("error -threads 7 or so -strict"));
  describe("extends = 'ffmpeg'\nvalues.thraeds = '-threads 7'");
  refuse(call, 2, "line 3: thraeds: no command has such a place");
  describe("extends = 'fmpeg'");
  refuse(call, 2, "line 2: extends: 'fmpeg' is not one of");
}

TEST_CASE_METHOD(ScriptedBox, "the earlier program on the PATH wins, whichever name it has") {
  script("a/dec265", "echo 'dec265  v1'");
  script("b/libde265-dec265", "echo 'dec265  v2'");
  CHECK_THAT(succeed("PATH=$PWD/a:$PWD/b:$PATH bitexact decoders libde265"), Contains("found  1 "));
  CHECK_THAT(succeed("PATH=$PWD/b:$PWD/a:$PATH bitexact decoders libde265"), Contains("found  2 "));
}

TEST_CASE_METHOD(ScriptedBox, "a misspelt feature gets a warning") {
  describe("command = './d {input} {output}'\nmissing_features = ['mbaff', 'tils']");
  for (const char* call : {"verify s --decoder d.toml", "decoders d.toml"})
    CHECK_THAT(ending_with(0, std::string("bitexact ") + call), Contains("'tils'") && !Contains("mbaff"));

  std::set<std::string> known;
  for (const Vector& vector : find_vectors({shipped_vectors()}))
    known.insert(vector.entry->features.begin(), vector.entry->features.end());
  for (const std::string& name : described_names())
    for (const DecoderDescription& description : descriptions_of(name))
      for (const auto& [codec, support] : description.codecs)
        for (const std::string& feature : support.missing_features) CHECK(known.contains(feature));
}

std::vector<std::string> units_behind_lengths(std::string_view bytes) {
  std::vector<std::string> units;
  while (!bytes.empty()) {
    size_t length = 0;
    for (const uint8_t byte : bytes.substr(0, 4)) length = length << 8 | byte;
    REQUIRE(4 + length <= bytes.size());
    units.emplace_back(bytes.substr(4, length));
    bytes.remove_prefix(4 + length);
  }
  return units;
}

TEST_CASE_METHOD(ScriptedBox, "a decoder may take length-prefixed NAL units, or access units") {
  const std::string codec = GENERATE("h264", "hevc");
  const int seed = GENERATE(range(0, 6));
  // H.264's Baseline profile has slices in any order, and redundant ones.
  succeed(
      fmt::format("bitexact generate --codec {} --profile {} --seed {} --pictures 5 -o g && cp g/*.26? a.bit",
                  codec, codec == "h264" ? "baseline" : "main", seed));
  const auto given = [&](const char* form) {
    describe(fmt::format("command = 'cp {{input}} given'\ninput = '{}'\noutput = 'md5'", form));
    run("bitexact verify a.bit --decoder d.toml");
    return units_behind_lengths(text("given"));
  };
  const std::vector<std::string> access_units = given("access-units");
  CHECK(access_units.size() == 5);
  CHECK((joined(access_units, "") == text("a.bit")));
  std::string stream;
  for (const std::string& unit : given("length-prefixed")) stream.append("\0\0\1", 3).append(unit);
  write_file(*this / "b.bit", stream);
  CHECK(succeed("bitexact decode --md5 - < b.bit") == succeed("bitexact decode --md5 - < a.bit"));
  refuse("bitexact decode given", 3, "length-prefixed");
}

TEST_CASE("a decoder may take MP4") {
  if (!testing::installed("ffmpeg")) return;
  const HardwareBox box;
  write_file(box / "d.toml",
             "version = 1\ninput = 'mp4'\ncommand = 'ffmpeg -v error -flags +unaligned -f mp4 -i {input} "
             "-fps_mode passthrough -f rawvideo -'");
  if (box.run("bitexact verify v --decoder d.toml 2>&1 | grep 'without libavformat'").code == 0)
    return testing::report_skip("bitexact was built without libavformat");
  CHECK_THAT(box.verify(0, "d.toml", "v"), Contains("5 pass"));
}

}  // namespace
}  // namespace bitexact
