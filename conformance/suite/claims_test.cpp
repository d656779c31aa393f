// Folders of streams with checksum files, through the program. The sums come from md5sum and FFmpeg.
#include <fmt/format.h>

#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/shared_streams.h"

namespace bitexact {
namespace {

const std::string kRight = " --command 'fake_decoder none {input} {output}'";
const std::string kWrong = " --command 'fake_decoder none {input} {output} 0 0 1 1'";

// Has the stream a.bit and its pictures a.yuv, and wrong.yuv, which is what the wrong decoder gives.
struct FolderBox : testing::Sandbox {
  FolderBox() {
    succeed(
        "bitexact generate --codec hevc --profile main --seed 1 -o s; mv s/*.265 a.bit; rm -r s;"
        "fake_decoder none a.bit a.yuv; fake_decoder none a.bit wrong.yuv 0 0 1 1");
  }

  // Runs `script` in a fresh folder with the stream, and returns the exit codes of our decoder, of a right
  // one and of the wrong one. The script finds the three MD5s in $stream, $right and $wrong.
  std::string codes(const std::string& script) const {
    return succeed(fmt::format(R"(rm -rf f; mkdir f; cp a.bit f; sum() {{ md5sum < $1 | cut -c-32; }}
        stream=$(sum a.bit) right=$(sum a.yuv) wrong=$(sum wrong.yuv); (cd f; {}) || exit
        check() {{ bitexact verify f "$@" >> log 2>&1; printf $?; }}; : > log; check; check {}; check {})",
                               script, kRight, kWrong));
  }

  std::string log() const { return read_file(*this / "log"); }
};

TEST_CASE_METHOD(FolderBox, "a checksum file beside a stream outranks our decoder, under each usual name") {
  for (const char* script :
       {"echo $M > a.md5", "echo $M a.yuv > a_yuv.md5", "echo \"MD5 (out.yuv) = $M\" > A.MD5",
        "echo $M > a.yuv.md5", "echo $M > a.bit.md5", "echo $M - > a_md5.txt",
        "echo $M | tr a-f A-F | iconv -t UTF-16 > a.md5", "echo $stream a.bit > a.md5; echo $M > a_yuv.md5",
        "echo $stream > a.md5; echo $M > a_yuv.md5",
        R"(printf '%s *a.bit\r\n%s *a.trc\r\n%s *a_dec.yuv\r\n' $stream $wrong $M > a.md5)",
        R"(printf '%s  b.txt\n%s  ./a.yuv\n%s  a.bit\n' $right $M $stream > MD5SUMS)"}) {
    CAPTURE(script);
    CHECK(codes(std::string("M=$right; ") + script) == "001");
    CHECK(codes(std::string("M=$wrong; ") + script) == "110");
  }
  CHECK_THAT(log(), Contains("our own decoder gives the same"));
}

TEST_CASE_METHOD(FolderBox, "a stream's own checksum is never taken for that of its output") {
  for (const char* script :
       {"true", "md5sum a.bit > a.md5", "echo $stream > a.md5", "md5sum a.bit > md5sums.txt",
        "bitexact decode --md5 a.bit > a.md5", "bitexact decode --frame-md5 a.bit | cut -c-32 > a.md5"}) {
    CAPTURE(script);
    CHECK(codes(script) == "001");
    CHECK_THAT(log(), Contains("first at (1, 1)"));
  }
}

TEST_CASE_METHOD(FolderBox, "no decoder is judged by a checksum that is in doubt") {
  const auto refused = [&](const char* script, const char* words) {
    CAPTURE(script);
    CHECK(codes(script) == "222");
    CHECK_THAT(log(), Contains(words));
  };
  refused("md5sum a.bit > a.md5; echo $right > a_yuv.md5; printf '\\0' >> a.bit",
          "f/a.md5: line 1: the stream is not");
  refused("md5sum a.bit > a.md5; printf '\\0' >> a.bit", "is not that of the stream, which it names");
  refused("echo $wrong a.zip > a.md5", "may be that of another file");
  refused("echo $wrong > a_yuv.md5; echo $stream | tr 0-9 1-90 > a.yuv.md5", "differs from that of");
  refused("printf '# sum\\n%.31s\\n' $right > a.md5", "f/a.md5: line 2: ");
  refused("sha256sum ../a.yuv > all.md5", "f/all.md5: line 1: ");
  refused(": > a_yuv.md5", "no MD5");
  refused("md5sum < /dev/null > a.md5", "of an empty file");
  CHECK(codes("echo nothing > other.md5") == "001");
}

TEST_CASE_METHOD(FolderBox, "streams that share a stem do not take each other's checksums") {
  const std::string other =
      "bitexact generate --codec h264 --profile main --seed 1 -o ../s >&2; cp ../s/*.264 a.264;";
  CHECK(codes(other + "bitexact decode --md5 a.264 > a.md5; echo $right > a.bit.md5") == "001");
  CHECK(codes(other + "echo $right > a_yuv.md5") == "222");
  CHECK_THAT(log(), Contains("a.264: not checked") && Contains("pass      a.bit"));
}

TEST_CASE_METHOD(FolderBox, "a published checksum serves where our decoder cannot") {
  // An SEI message with a wrong picture hash, at which our decoder stops.
  const std::string spoil = R"(printf '\0\0\1\120\1\204\7\1\1\1\1\1\1\1\200' >> a.bit;)";
  succeed(spoil + "md5sum a.yuv > a.md5");
  CHECK_THAT(run("bitexact verify a.bit").out, StartsWith("error "));
  succeed(R"(bitexact verify a.bit --command 'sh -c "cp a.yuv \$1" {input} {output}')");
  CHECK_THAT(run("bitexact verify a.bit --command 'sh -c \"cp wrong.yuv \\$1\" {input} {output}'").out,
             StartsWith("mismatch ") && Contains("cannot say where"));
}

TEST_CASE("an official checksum holds though it covers padded monochrome", "[repeats]") {
  const testing::Sandbox box;
  for (const testing::SharedStream& stream :
       testing::shared_streams("official-h264", "HPCAMOLQ_BRCM_B.264")) {
    copy_file(stream.path, box / "a.264");
    write_file(box / "a_yuv.md5", stream.md5);
    box.succeed("bitexact verify . && bitexact verify ." + kRight);
    CHECK_THAT(box.run("bitexact verify ." + kWrong).out, Contains("first at (1, 1)"));
  }
}

}  // namespace
}  // namespace bitexact
