#include "codec/picture/y4m.h"

#include "codec/bits/error.h"
#include "codec/picture/pixel_format.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

using namespace std::string_literals;

// Grey, but for luma, which counts up from 1.
OutputPicture picture_of(const PictureFormat& format) {
  const auto picture = std::make_shared<Picture>(format);
  picture->fill_grey();
  with_sample_type(format, [&]<class Sample>(Sample) {
    for (int i = 0; i < format.width * format.height; ++i)
      picture->plane<Sample>(0).at(i % format.width, i / format.width) = static_cast<Sample>(i + 1);
  });
  return {picture, format.area(), 0, 0, {}};
}

std::string y4m_of(const std::vector<OutputPicture>& pictures) {
  std::string bytes;
  Y4mWriter writer([&](auto part) { bytes.append(part.begin(), part.end()); });
  for (const OutputPicture& picture : pictures) writer.write(picture);
  return bytes;
}

std::string raw_as(const OutputPicture& picture, const char* format) {
  std::string bytes;
  write_picture(converted(picture, pixel_format_named(format).value()),
                [&](auto row) { bytes.append(row.begin(), row.end()); });
  return bytes;
}

TEST_CASE("Y4M has one header, and a mark before each frame") {
  OutputPicture picture = picture_of({2, 2, 1, 8, 8});
  picture.sequence.frame_rate = {60000, 2002};
  picture.sequence.sample_aspect = {12, 11};
  picture.sequence.full_range = true;
  CHECK(y4m_of({picture, picture}) ==
        "YUV4MPEG2 W2 H2 F30000:1001 I? A12:11 C420mpeg2 XCOLORRANGE=FULL\nFRAME\n\1\2\3\4\x80\x80"
        "FRAME\n\1\2\3\4\x80\x80");
  CHECK(y4m_of({picture_of({1, 1, 0, 12, 8})}) ==
        "YUV4MPEG2 W1 H1 F25:1 I? A0:0 Cmono12 XCOLORRANGE=LIMITED\nFRAME\n\1\0"s);
}

TEST_CASE("Y4M refuses what it cannot hold") {
  CHECK_THROWS_WITH(y4m_of({picture_of({2, 2, 1, 8, 8}), picture_of({4, 2, 1, 8, 8})}),
                    Contains("change from 2x2"));
  CHECK_THROWS_WITH(y4m_of({picture_of({2, 2, 1, 8, 10})}), Contains("8 bits (luma) and 10 (chroma)"));
  CHECK_THROWS_WITH(y4m_of({picture_of({2, 2, 1, 11, 11})}), Contains("11 bits"));
}

TEST_CASE("a conversion pads monochrome and raises the depth") {
  OutputPicture monochrome = picture_of({4, 2, 0, 8, 8});
  monochrome.crop = {1, 1, 3, 1};
  CHECK(raw_as(monochrome, "gray") == "\6\7\x08");
  CHECK(raw_as(monochrome, "yuv420p") == "\6\7\x08\x80\x80\x80\x80");
  CHECK(raw_as(picture_of({1, 1, 3, 8, 10}), "yuv444p10le") == "\4\0\0\2\0\2"s);
  CHECK(raw_as(picture_of({1, 1, 3, 8, 8}), "gbrp") == "\1\x80\x80");
  CHECK(raw_as(picture_of({2, 1, 2, 8, 8}), "yuvj422p") == "\1\2\x80\x80");
}

TEST_CASE("a conversion that would lose something is refused") {
  CHECK_THROWS_AS(raw_as(picture_of({2, 2, 1, 8, 8}), "gray"), Error);
  CHECK_THROWS_AS(raw_as(picture_of({2, 2, 3, 8, 8}), "yuv420p"), Error);
  CHECK_THROWS_AS(raw_as(picture_of({2, 2, 1, 8, 10}), "yuv420p"), Error);
  CHECK_THROWS_AS(raw_as(picture_of({2, 2, 0, 10, 10}), "yuv420p"), Error);
  CHECK_FALSE(pixel_format_named("rgb24"));
}

}  // namespace
}  // namespace bitexact
