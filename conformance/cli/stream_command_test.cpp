
#include "codec/bits/error.h"
#include "testing/catch.h"
#include "testing/folders.h"
#include "testing/sandbox.h"
#include "testing/shared_streams.h"

namespace bitexact {
namespace {

using Files = std::vector<std::string>;

// Holds a.265.
struct StreamBox : testing::Sandbox {
  StreamBox() {
    succeed("bitexact generate --codec hevc --profile main --seed 1 -o s && mv s/*.265 a.265 && rm -r s");
  }
};

TEST_CASE("decode writes and sums the pictures that HM gives") {
  for (const testing::SharedStream& stream : testing::shared_streams("hm", "main_1.265")) {
    const testing::Sandbox box;
    copy_file(stream.path, box / "-a b.265");
    CHECK(box.succeed("bitexact decode --md5 -o o.yuv -- '-a b.265'") == stream.md5 + "  -a b.265\n");
    CHECK(box.succeed("md5sum < o.yuv") == stream.md5 + "  -\n");
    for (const std::string options : {"--threads 1", "--threads 3", "--plain", "--no-picture-hashes"})
      CHECK(box.succeed("cat ./-a* | bitexact decode --md5 - " + options) == stream.md5 + "  -\n");
    CHECK(box.succeed("cat ./-a* | bitexact decode - -o - | md5sum") == stream.md5 + "  -\n");
    CHECK(box.succeed("bitexact decode ./-a* --frame-md5 | cut -c-32") ==
          box.succeed("split -b 12852 --filter=md5sum o.yuv | cut -c-32"));  // 84x102
  }
}

TEST_CASE_METHOD(testing::Sandbox, "decode lets a wrong picture hash pass only when told to") {
  for (const char* name : {"h264_picture_hash_wrong.264", "hevc_picture_hash_wrong.265"}) {
    const std::string command =
        fmt::format("bitexact decode '{}/vectors/damaged/{}'", testing::in_source().string(), name);
    refuse(command, 1, "the stream's picture hash says");
    succeed(command + " --no-picture-hashes");
    refuse(command + " --threads 0", 2, "--threads");
  }
}

TEST_CASE_METHOD(StreamBox, "FFmpeg reads our Y4M as our raw output") {
  if (!testing::installed("ffmpeg")) return;
  succeed("bitexact decode a.265 -o o.y4m && bitexact decode a.265 --y4m -o - | cmp - o.y4m");
  succeed("bitexact decode a.265 -o o.yuv && ffmpeg -v error -i o.y4m -f rawvideo - | cmp - o.yuv");
}

TEST_CASE_METHOD(StreamBox, "recode gives the stream back, and trace prints its elements") {
  succeed("bitexact recode a.265 -o b.265 && cmp a.265 b.265");
  const std::string text = succeed("bitexact trace a.265");
  CHECK_THAT(text,
             Contains("  nal_unit_type = 33\n") && Contains("  split_cu_flag = ") && !Contains(" bin "));
  CHECK_THAT(succeed("bitexact trace a.265 --bins"), Contains("bin 1 terminate\n"));
  CHECK_THAT(succeed("bitexact trace a.265 --json --bins"),
             StartsWith("{\"format\":\"bitexact-trace\",\"version\":1}\n") &&
                 Contains(R"({"element":"nal_unit_type","value":33,"end":7})") &&
                 Contains(R"({"bin":1,"kind":"terminate"})"));
}

TEST_CASE_METHOD(StreamBox, "a truncated, empty or non-video file gets one line and damages no output") {
  succeed(
      "head -c $(($(wc -c < a.265) / 2)) a.265 > half; head -c 30 a.265 > start; : > empty; echo text > "
      "text");
  write_file(*this / "earlier", "earlier");
  const Files before = files();
  for (const std::string input : {"half", "start", "empty", "text"})
    for (const char* call : {"decode -o earlier", "decode -o new.y4m --md5", "recode -o earlier", "trace"})
      refuse(fmt::format("bitexact {} {}", call, input), 1, input + ": ");
  CHECK(files() == before);
  CHECK(read_file(*this / "earlier") == "earlier");
}

TEST_CASE_METHOD(StreamBox, "a wrong call or set-up exits with 2") {
  refuse("bitexact", 2, "a command is needed");
  refuse("bitexact dekode a.265", 2, "dekode");
  refuse("bitexact decode a.265 --md6", 2, "--md6");
  refuse("bitexact recode a.265", 2, "--output");
  refuse("bitexact decode a.265 -o ''", 2, "--output");
  refuse("bitexact decode absent.265", 2, "absent.265: cannot read: No such file");
  refuse("bitexact decode .", 2, "Is a directory");
  refuse("bitexact decode a.265 -o .", 2, "Is a directory");
  refuse("bitexact decode a.265 -o absent/o.yuv", 2, "absent/o.yuv: cannot write");
  refuse("bitexact decode a.265 -o - --md5", 2, "standard output");
  refuse("bitexact reduce a.265 --decoder bitexact -o /dev/stdout", 2, "standard output");
  refuse("bitexact decode a.265 --output-format rgb24", 2, "rgb24");
  refuse("bitexact decode a.265 --output-format gray --md5", 2, "cannot be written as gray");
  CHECK(files() == Files{"a.265"});
}

TEST_CASE_METHOD(StreamBox, "an output that cannot take the bytes exits with 2") {
  refuse("bitexact decode a.265 -o /dev/full", 2, "No space left");
  refuse("bitexact decode a.265 --md5 > /dev/full", 2, "standard output: cannot write");
  refuse("ulimit -f 1; bitexact recode a.265 -o b.265", 2, "b.265: cannot write");
  CHECK(files() == Files{"a.265"});
  refuse("mkfifo p; exec 3<>p 4>p 3<&-; bitexact trace a.265 >&4", 2, "Broken pipe");
}

TEST_CASE_METHOD(StreamBox, "the output never replaces the input") {
  succeed("cp a.265 copy; ln -s a.265 link");
  for (const char* call : {"decode a.265 -o ./a.265", "recode a.265 -o link", "decode - -o a.265 < a.265"})
    refuse(fmt::format("bitexact {}", call), 2, "would overwrite the input");
  succeed("cmp a.265 copy");
}

TEST_CASE_METHOD(StreamBox, "links, pipes and devices stay what they are") {
  succeed(
      ": > target; chmod 600 target; ln -s target link; bitexact recode a.265 -o link; test -L link && cmp "
      "a.265 target");
  CHECK(succeed("stat -c %a target") == "600\n");
  succeed("mkfifo pipe; bitexact recode a.265 -o pipe & cmp a.265 pipe && test -p pipe");
  succeed("cp a.265 twice; bitexact recode a.265 -o /dev/stdout >> twice; cat a.265 a.265 | cmp - twice");
}

TEST_CASE_METHOD(StreamBox, "an interrupt keeps the earlier output and leaves no other") {
  succeed("mkfifo pipe; echo earlier > o.yuv");
  const testing::Ran ran = run(R"(exec 3<>pipe; bitexact decode pipe -o o.yuv &
                         until ls -A | grep -q part; do sleep 0.01; done; kill $!; wait $!)");
  CHECK(ran.code == 128 + 15);
  CHECK(files() == Files{"a.265", "o.yuv", "pipe"});
  CHECK(read_file(*this / "o.yuv") == "earlier\n");
}

}  // namespace
}  // namespace bitexact
