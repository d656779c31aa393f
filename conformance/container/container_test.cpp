#include <fmt/format.h>

#include "conformance/container/framing.h"
#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/shared_streams.h"

namespace bitexact {
namespace {

using namespace std::string_literals;

// FFmpeg makes `name`, with sound before the video, and says what its pictures are.
std::string make(const testing::Sandbox& box, const std::string& name, const std::string& options = "") {
  box.succeed(
      fmt::format("ffmpeg -v error -f lavfi -i sine=d=1 -f lavfi -i testsrc=64x64:d=1 -map 0 -map 1 -c:a aac "
                  "-pix_fmt yuv420p -c:v libx264 -x265-params log-level=error -g 8 {} {}",
                  options, name));
  return box.succeed(fmt::format(
      "ffmpeg -v error -i {} -an -fps_mode passthrough -f rawvideo - | md5sum | cut -c-32 | tr -d '\\n'",
      name));
}

TEST_CASE("the field's containers give the MD5s of the reference decoders") {
  for (const char* name : {"fragmented.mp4", "interlaced_crop.mp4", "pyramid_no_restriction.mp4", ".mkv"})
    for (const testing::SharedStream& stream : testing::shared_streams("field", name)) {
      CAPTURE(stream.path);
      CHECK_THAT(testing::Sandbox().succeed("bitexact decode --md5 " + shell_word(stream.path)),
                 StartsWith(stream.md5));
    }
}

TEST_CASE("each container is read by its content, from a file or a pipe, by every command") {
  if (!testing::installed("ffmpeg")) return;
  const testing::Sandbox box;
  const std::string name = GENERATE("a.mp4", "a.mkv", "a.ts", "a.m2ts");
  const std::string encoder = GENERATE("libx264", "libx265");
  const std::string md5 = make(box, name, "-movflags +faststart -c:v " + encoder);
  CHECK_THAT(box.succeed("bitexact verify . --command 'fake_decoder none {input} {output}'"),
             StartsWith("pass      " + name));
  box.succeed(fmt::format("mv {} 'data:-x'", name));
  CHECK_THAT(box.succeed("bitexact decode --md5 data:-x"), StartsWith(md5));
  CHECK_THAT(box.succeed("cat data* | bitexact decode --md5 -"), StartsWith(md5));
  CHECK_THAT(box.succeed("bitexact recode data* -o - | bitexact decode --md5 -"), StartsWith(md5));
  box.succeed("bitexact trace data* | grep -c slice_type");
}

TEST_CASE("any container that libavformat knows is read, and a folder's other videos are left out") {
  if (!testing::installed("ffmpeg")) return;
  const testing::Sandbox box;
  const std::string name = GENERATE("a.flv", "a.avi", "a.nut", "a.mpg", "a.3gp", "a.asf");
  const std::string md5 = make(box, name, "-an -bf 0");
  CHECK_THAT(box.succeed("bitexact decode --md5 " + name), StartsWith(md5));
  make(box, "other.avi", "-c:v mpeg4");
  CHECK_THAT(box.ending_with(0, "bitexact verify ."),
             StartsWith("pass      " + name) && Contains("other.avi: left out"));
}

TEST_CASE("a playlist leads to no other file") {
  if (!testing::installed("ffmpeg")) return;
  const testing::Sandbox box;
  make(box, "a.ts");
  write_file(
      box / "list",
      GENERATE(
          "ffconcat version 1.0\nfile a.ts\n",
          "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-MEDIA-SEQUENCE:0\n#EXTINF:1,\na.ts\n#EXT-X-ENDLIST\n"));
  box.refuse("bitexact decode list", 1, "list: ");
}

TEST_CASE("a transport stream may begin inside a packet, and may not be cut anywhere else") {
  if (!testing::installed("ffmpeg")) return;
  const testing::Sandbox box;
  const std::string name = GENERATE("a.ts", "a.m2ts");
  const std::string md5 = make(box, name);
  CHECK_THAT(
      box.ending_with(0, fmt::format("{{ tail -c 100 {0}; cat {0}; }} | bitexact decode --md5 -", name)),
      StartsWith(md5) && Contains("passed over 100 bytes"));
  for (const char* cut : {"head -c -50 $f", "cat $f; head -c 50 $f", "head -c 5000 $f; tail -c +5050 $f"})
    for (const char* option : {"", "--resync"})
      CHECK_THAT(
          box.ending_with(1, fmt::format("f={}; {{ {}; }} > cut; bitexact decode cut {}", name, cut, option)),
          Contains("cut: "));
  // Its first pictures are missing.
  box.succeed(
      fmt::format("bitexact decode {0} -o a.yuv; tail -c +4001 {0} | bitexact decode --resync - -o b.yuv && "
                  "test -s b.yuv && tail -c $(wc -c < b.yuv) a.yuv | cmp - b.yuv",
                  name));
}

TEST_CASE("an edit list hides no picture") {
  if (!testing::installed("ffmpeg")) return;
  const testing::Sandbox box;
  const std::string md5 = make(box, "a.mp4");
  box.succeed("ffmpeg -v error -ss 0.2 -i a.mp4 -c copy edited.mp4");
  CHECK(box.succeed("ffmpeg -v error -i edited.mp4 -an -f framemd5 - | grep -c ^0") == "20\n");
  CHECK_THAT(box.succeed("bitexact decode --md5 edited.mp4"), StartsWith(md5));
}

TEST_CASE("a container that is cut short, or has no track for us, is refused") {
  if (!testing::installed("ffmpeg")) return;
  const testing::Sandbox box;
  make(box, "a.mp4", "-c:v libx265 -movflags +faststart");
  make(box, "late.mp4", "-c:v libx265");
  make(box, "a.mkv", "-c:v libx265");
  make(box, "other.mp4", "-c:v mpeg4");
  const auto cut = [](const char* name) {
    return fmt::format("head -c -3000 {} > cut; bitexact decode cut", name);
  };
  box.refuse(cut("a.mp4"), 1, "cut: ");
  box.refuse(cut("late.mp4"), 1, "the MP4 file is broken");
  box.refuse(cut("a.mkv"), 1, "the Matroska file is broken");
  box.refuse("bitexact decode other.mp4", 3, "no H.264 or HEVC track");
}

TEST_CASE("a configuration goes out once, behind a delimiter") {
  const auto bytes = [](const std::string& text) { return Bytes(text.begin(), text.end()); };
  Reframer reframer(Codec::h264);
  reframer.configure(bytes("\1\x42\0\x1e\xfd\xe1\0\2gS\1\0\2hP"s));  // lengths of two bytes
  CHECK(reframer.reframed(bytes("\0\2\x09X\0\2eI"s)) == "\0\0\0\1\x09X\0\0\0\1gS\0\0\0\1hP\0\0\0\1eI"s);
  CHECK(reframer.reframed(bytes("\0\2eJ"s)) == "\0\0\0\1eJ"s);
  CHECK_THROWS_WITH(reframer.reframed(bytes("\0\3eJ"s)), Contains("ends inside a NAL unit"));
  CHECK_THROWS_WITH(reframer.configure(bytes("\1\x42\0\x1e\xfd\xe1\0\7g"s)), Contains("the configuration"));
}

}  // namespace
}  // namespace bitexact
