
#include "codec/bits/error.h"
#include "testing/catch.h"
#include "testing/h264_tiny_stream.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

TEST_CASE("each limit has an option, and is named when it refuses") {
  const testing::Sandbox box;
  const std::string codec = GENERATE("h264", "hevc");
  box.succeed("bitexact generate --profile main --seed 1 -o s --codec " + codec + " && mv s/*.26? a");
  for (const char* command : {"decode a", "trace a >/dev/null", "recode a -o b"}) {
    const auto with = [&](const char* options) { return fmt::format("bitexact {} {}", command, options); };
    box.succeed(with("--max-luma-samples 1M --max-memory 1G --max-nal-unit-bytes 64K --max-header-bytes 2K"));
    box.refuse(with("--max-luma-samples 20000"), 3, "limit of 20000 luma samples (max-luma-samples)");
    box.refuse(with("--max-nal-unit-bytes 100"), 3, "limit of 100 bytes (max-nal-unit-bytes)");
    box.refuse(with("--max-header-bytes 6"), 3, "limit of 6 bytes (max-header-bytes)");
  }
  box.refuse("bitexact decode a --max-memory 100K", 3, "limit of 102400 (max-memory)");
  for (const char* word : {"0", "-1", "1T", "K", "1.5M", "257M"})
    box.refuse(fmt::format("bitexact decode a --max-luma-samples={}", word), 2,
               "is not a number from 1 to 268435456");
}

TEST_CASE("a picture may be as large as level 6.2 allows, and no wider") {
  const Limits limits;
  CHECK_NOTHROW(limits.check_picture_size(8192, 4352));
  CHECK_NOTHROW(limits.check_picture_size(16888, 2104));  // A.4.1: the square root of 8 MaxLumaPs
  CHECK_THROWS_WITH(limits.check_picture_size(8192, 4360), Contains("35651584 luma samples"));
  CHECK_THROWS_WITH(limits.check_picture_size(8, 16896), Contains("16888 luma samples a side"));
}

TEST_CASE("verify, coverage and encode take the limits too") {
  const testing::Sandbox box;
  box.succeed(
      "bitexact generate --codec hevc --profile main --size 64x64 --seed 1 -o s && "
      "bitexact decode s/*.265 -o a.y4m");
  for (const char* call : {"verify s", "verify s/*.265 --command 'cp {input} {output}'", "coverage s",
                           "encode a.y4m --codec h264 -o a"})
    for (const std::string option : {"max-luma-samples", "max-memory"})
      CHECK_THAT(box.ending_with(3, fmt::format("bitexact {} --{} 1K", call, option)), Contains(option));
}

TEST_CASE("no endless file is read to its end") {
  const testing::Sandbox box;
  box.succeed("for name in a.json a.toml; do ln -s /dev/zero $name; done");
  box.refuse("bitexact decode /dev/zero --max-nal-unit-bytes 1M", 3, "max-nal-unit-bytes");
  box.refuse("bitexact decode /dev/zero --max-nal-unit-bytes 1M --resync", 3, "max-nal-unit-bytes");
  box.refuse("bitexact reduce /dev/zero -o a --decoder bitexact --max-nal-unit-bytes 1M", 3,
             "max-nal-unit-bytes");
  box.refuse("bitexact verify --baseline /dev/zero", 2, "/dev/zero: it is past the limit");
  box.refuse("bitexact merge a.json", 2, "a.json: it is past the limit");
  box.refuse("bitexact decoders a.toml", 2, "a.toml: it is past the limit");
}

TEST_CASE("a JSON file may have many keys, and only so many values") {
  const testing::Sandbox box;
  std::string text = R"({"format": "bitexact-baseline", "version": 1, "known_failures": [])";
  for (int i = 0; i < 200'000; ++i) text += fmt::format(R"(,"{}":0)", i);
  write_file(box / "b", text + "}");
  const std::string call = "bitexact verify --only 'cabac-zero*' --baseline b";
  box.succeed(call);
  box.refuse("BITEXACT_MAX_TEXT_MIB=1 " + call, 2, "past the limit of 1048576 bytes");
  box.refuse("BITEXACT_MAX_TEXT_MIB=3 " + call, 2, "past the limit of 196608 values");
}

TEST_CASE("a few bytes cannot ask for endless work") {
  using namespace h264;
  TinyStream s;
  s.sps.pic_width_in_mbs_minus1 = s.sps.pic_height_in_map_units_minus1 = 15;
  s.sps.pic_order_cnt_type = 2;
  s.parameter_sets();
  Macroblock flat;
  flat.mb_type = 3;  // I_16x16_2_0_0: DC prediction and no levels
  s.add_all(s.idr(), std::vector(256, flat));
  // Each takes 5 bytes, so the stream comes to 13,000 samples a byte.
  for (int i = 1; i < 200; ++i) s.add_all(s.slice(SliceType::P, i % 16, 0), std::vector(256, skipped()));
  const testing::Sandbox box;
  write_file(box / "a", s.bytes());
  for (const char* command : {"decode a", "trace a >/dev/null", "recode a -o b"}) {
    const std::string line =
        fmt::format("bitexact {} --max-luma-samples 64K --max-samples-per-byte ", command);
    box.succeed(line + "16K");
    box.refuse(line + "4K", 3, "limit of 4096 a byte (max-samples-per-byte)");
  }
}

}  // namespace
}  // namespace bitexact
