#include "codec/picture/video_reader.h"

#include <sstream>

#include "codec/bits/error.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

using namespace std::string_literals;

VideoInfo info_of(const std::string& parameters) {
  std::istringstream input("YUV4MPEG2 " + parameters + "\n");
  return VideoReader(input).info();
}

// Every sample of every frame, in the file's order.
std::vector<int> samples_of(const std::string& file) {
  std::istringstream input(file);
  VideoReader video(input);
  const PictureFormat& format = video.info().format;
  std::vector<int> samples;
  for (Picture picture(format); video.read(picture);) {
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
      const Rect area = format.in_plane(cIdx, format.area());
      for (int i = 0; i < area.width * area.height; ++i)
        samples.push_back(picture.sample(cIdx, i % area.width, i / area.width));
    }
  }
  return samples;
}

TEST_CASE("A Y4M header gives the size, rate, aspect and range") {
  const VideoInfo info =
      info_of("W352 H288 F30000:1001 It A128:117 C420paldv XYSCSS=420PALDV XCOLORRANGE=FULL Znew");
  CHECK(info.format == PictureFormat{352, 288, 1, 8, 8});
  CHECK(info.frame_rate == Ratio{30000, 1001});
  CHECK(info.sample_aspect == Ratio{128, 117});
  CHECK(info.full_range);
  CHECK(info.chroma_sample_loc_type == 2);
  CHECK(info_of("H2  W4 F0:0 A0:0").frame_rate == Ratio{});
}

TEST_CASE("Y4M colour spaces") {
  const auto [tags, chroma, depth] = GENERATE(table<const char*, int, int>({{"", 1, 8},
                                                                            {"C420", 1, 8},
                                                                            {"C420jpeg", 1, 8},
                                                                            {"C420mpeg2", 1, 8},
                                                                            {"C422", 2, 8},
                                                                            {"C444", 3, 8},
                                                                            {"Cmono", 0, 8},
                                                                            {"Cmono10", 0, 10},
                                                                            {"C420p9", 1, 9},
                                                                            {"C422p10", 2, 10},
                                                                            {"C444p16", 3, 16},
                                                                            {"XYSCSS=422P10", 2, 10},
                                                                            {"XYSCSS=422 C444", 3, 8},
                                                                            {"C444 XYSCSS=422", 3, 8}}));
  CHECK(info_of("W2 H2 "s + tags).format == PictureFormat{2, 2, chroma, depth, depth});
}

TEST_CASE("Y4M frames may have parameters, odd sizes and two bytes a sample") {
  CHECK(samples_of("YUV4MPEG2 W3 H1\nFRAME Ip Xa=b\n\1\2\3\4\5\6\7FRAME\n\7\6\5\4\3\2\1") ==
        std::vector{1, 2, 3, 4, 5, 6, 7, 7, 6, 5, 4, 3, 2, 1});
  CHECK(samples_of("YUV4MPEG2 W2 H1 Cmono10\nFRAME\n\xff\3\1\0"s) == std::vector{1023, 1});
}

TEST_CASE("A bad Y4M file is refused with its cause") {
  using enum ErrorKind;
  const auto [file, kind, words] = GENERATE(table<std::string, ErrorKind, const char*>({
      {"", invalid, "is empty"},
      {"RIFF and so on", invalid, "not a Y4M file"},
      {"YUV4MPEG2W2 H2\n", invalid, "not a Y4M file"},
      {"YUV4MPEG2 W2 H2", invalid, "ends inside the Y4M header"},
      {"YUV4MPEG2 X" + std::string(5000, 'x'), invalid, "longer than 4096 bytes"},
      {"YUV4MPEG2 H2\n", invalid, "no width"},
      {"YUV4MPEG2 W2\n", invalid, "no height"},
      {"YUV4MPEG2 W0 H2\n", invalid, "width '0'"},
      {"YUV4MPEG2 W2 H-2\n", invalid, "height '-2'"},
      {"YUV4MPEG2 W2x H2\n", invalid, "width '2x'"},
      {"YUV4MPEG2 W99999999999 H2\n", invalid, "width '99999999999'"},
      {"YUV4MPEG2 W2147483647 H2147483647\n", unsupported, "past the limit"},
      {"YUV4MPEG2 W2 H2 F25\n", invalid, "frame rate '25'"},
      {"YUV4MPEG2 W2 H2 A1:\n", invalid, "sample aspect '1:'"},
      {"YUV4MPEG2 W2 H2 Iz\n", invalid, "interlacing 'z'"},
      {"YUV4MPEG2 W4 H2 C411\n", unsupported, "colour space '411'"},
      {"YUV4MPEG2 W2 H2 C444alpha\n", unsupported, "colour space '444alpha'"},
      {"YUV4MPEG2 W2 H2\nFRA", invalid, "ends inside the header of frame 0"},
      {"YUV4MPEG2 W2 H2\nFRAME\n12345", invalid, "frame 0 is cut short: the file holds 5 of its 6 bytes"},
      {"YUV4MPEG2 W2 H2\nFRAME\n1234567FRAME\n", invalid, "frame 1 does not start with FRAME"},
      {"YUV4MPEG2 W2 H1 Cmono10\nFRAME\n\0\0\0\4"s, invalid,
       "Y sample at (1, 0) is 1024, too large for 10 bits"},
  }));
  CAPTURE(words);
  try {
    samples_of(file);
    FAIL("it was taken");
  } catch (const Error& error) {
    CHECK(error.kind() == kind);
    CHECK_THAT(error.what(), Contains(words));
  }
}

}  // namespace
}  // namespace bitexact
