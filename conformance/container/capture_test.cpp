// Streams that begin anywhere, or are broken in the middle.
#include "codec/capture.h"

#include <random>

#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/folders.h"
#include "testing/sandbox.h"
#include "testing/skip.h"
#include "testing/streams.h"

namespace bitexact {
namespace {

// Three coded video sequences, one after another.
struct CaptureBox : testing::Sandbox {
  void make(const std::string& codec) {
    for (int seed = 0; seed < 3; ++seed) {
      succeed(
          fmt::format("printf 'YUV4MPEG2 W32 H32\\n' > a.y4m; for i in 1 2 3 4; do echo FRAME; seq {}$i 9999 "
                      "| head -c 1536; "
                      "done >> a.y4m; bitexact encode a.y4m --codec {} --gop low-delay -o part",
                      seed + 1, codec));
      parts.push_back(read_file(*this / "part"));
    }
  }

  std::string resync(int code, const std::string& stream) const {
    write_file(*this / "c.bit", stream);
    return ending_with(code, "bitexact decode --resync --md5 c.bit");
  }

  std::vector<std::string> parts;
};

TEST_CASE_METHOD(CaptureBox, "a capture is decoded from its first starting point, wherever it is cut") {
  make(GENERATE("h264", "hevc"));
  const std::string rest = parts[1] + parts[2];
  const std::string md5 = testing::decoded_md5(rest);
  for (size_t cut = 100; cut < parts[0].size() - 8; cut += parts[0].size() / 7)
    CHECK_THAT(resync(0, parts[0].substr(cut) + rest), StartsWith(md5) && Contains("c.bit: passed over "));
  CHECK(run("bitexact decode c.bit").code == 1);
  CHECK_THAT(
      ending_with(0,
                  "bitexact verify c.bit --decoder bitexact --command 'fake_decoder none {input} {output}'"),
      Contains("command: 1 pass") && Contains("passed over"));
  succeed("bitexact coverage c.bit");
  CHECK(resync(0, rest) == md5 + "  c.bit\n");
  CHECK_THAT(resync(1, parts[0].substr(100)), !Contains(md5));
}

TEST_CASE_METHOD(CaptureBox, "after an error, decoding goes on at the next starting point") {
  const std::string name = GENERATE("h264", "hevc");
  make(name);
  const auto frames = [&](int code, const std::string& stream) {
    write_file(*this / "c.bit", stream);
    ending_with(code, "bitexact decode --resync c.bit -o c.yuv");
    return read_file(*this / "c.yuv");
  };
  const std::string first = frames(0, parts[0]);
  const std::string last = frames(0, parts[2]);
  const Codec codec = *codec_named(name);
  std::istringstream input(parts[1]);
  ByteStreamReader units(input);
  std::ostringstream before;
  for (NalUnit nal; units.next(nal); write_byte_stream_nal_unit(before, nal)) {
    if (UnitKind(nal, codec).type != UnitKind::slice) continue;
    const std::string all =
        frames(1, parts[0] + parts[1].substr(0, before.str().size() + 4 + nal.bytes.size() / 2) + parts[2]);
    CHECK((all.starts_with(first) && all.ends_with(last)));
    // It begins well, so it is no capture but a broken stream.
    CHECK_THAT(ending_with(1, "bitexact verify c.bit"), StartsWith("error "));
  }
}

TEST_CASE_METHOD(CaptureBox, "no damage keeps a capture from ending, or from its clean last sequence") {
  make(GENERATE("h264", "hevc"));
  const std::vector<OutputPicture> expected = testing::strictly_decoded(parts[2]);
  std::minstd_rand random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same damage in each run
  for (int round = 0; round < 200; ++round) {
    std::string damaged = parts[0] + parts[1];
    for (int i = 0; i < 3; ++i)
      damaged[40 + random() % (round % 2 == 0 ? 100 : damaged.size() - 40)] = static_cast<char>(random());
    std::istringstream input(damaged + parts[2]);
    Capture capture(input, {}, [](const std::string&) {});
    std::string bytes;
    const auto append_to = [](std::string& text) {
      return [&text](const OutputPicture& p) {
        write_picture(p, [&](auto row) { text.append(row.begin(), row.end()); });
      };
    };
    std::string errors;
    decode_capture(capture, {}, append_to(bytes),
                   [&](const Error& error) { errors.append(error.what()) += '\n'; });
    std::string end;
    std::ranges::for_each(expected, append_to(end));
    CAPTURE(round, errors);
    CHECK(bytes.ends_with(end));
  }
}

TEST_CASE("an H.264 capture without an IDR picture starts at a recovery point") {
  if (!testing::installed("ffmpeg")) return;
  const testing::Sandbox box;
  box.succeed(
      "ffmpeg -v error -f lavfi -i testsrc=64x64:d=2 -pix_fmt yuv420p -x264-params "
      "open-gop=1:keyint=16:scenecut=0 a.264 && "
      "tail -c +2000 a.264 > c.264 && bitexact decode --resync c.264 -o c.yuv && test -s c.yuv && "
      "ffmpeg -v error -i a.264 -f rawvideo - | tail -c $(wc -c < c.yuv) | cmp - c.yuv");
}

TEST_CASE("the files that people bring give their published MD5s") {
  const Path folder = testing::in_source("../shared/inputs");
  if (!exists(folder)) return testing::report_skip("shared/inputs is absent");
  const testing::Sandbox box;
  const std::string index = read_file(folder / "index.tsv");
  for (const std::string_view line : lines_of(index)) {
    const std::vector<std::string> cells = split_at(line, '\t');
    if (cells[0] == "file") continue;
    const testing::Ran ran =
        box.run(fmt::format("bitexact {} --md5 {}", cells[2], shell_word(folder / cells[0])));
    if (ran.err.find("without libavformat") != std::string::npos) return testing::report_skip(ran.err);
    CHECK(ran.code == 0);
    CHECK_THAT(ran.out, StartsWith(cells[1]));
  }
}

}  // namespace
}  // namespace bitexact
