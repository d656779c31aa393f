#include <openssl/evp.h>
#include <png.h>

#include "conformance/diagnose/coded_picture.h"
#include "conformance/diagnose/compare.h"
#include "conformance/suite/vector.h"
#include "conformance/system/lists.h"
#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/shipped_vectors.h"

namespace bitexact {
namespace {

using Alarms = std::vector<FalseAlarm>;
using Wanted = std::function<bool(const SuiteEntry&)>;

Wanted with(const std::string& feature) {
  return [feature](const SuiteEntry& entry) { return contains(entry.features, feature); };
}

Wanted in_format(int chroma_format_idc, int depth) {
  return [=](const SuiteEntry& entry) {
    const PictureFormat& format = entry.facts.formats.front();
    return entry.facts.formats.size() == 1 && entry.facts.pictures > 3 &&
           format.chroma_format_idc == chroma_format_idc &&
           (depth == 0 || (format.bit_depth_luma == depth && format.bit_depth_chroma == depth));
  };
}

std::vector<Path> shipped(const char* codec, const Wanted& wanted, size_t count) {
  std::vector<Path> paths;
  for (const Vector& vector : testing::typical_first(codec))
    if (paths.size() < count && wanted(*vector.entry)) paths.push_back(vector.path);
  REQUIRE(!paths.empty());
  return paths;
}

struct DiagnosisBox : testing::Sandbox {
  // `decoder` gets the stream and the output, and then `rest`.
  Comparison compared(const std::string& decoder, const Path& stream, const OutputLayout& layout = {},
                      const std::string& rest = "") const {
    succeed(fmt::format("{} '{}' out.yuv {}", decoder, stream.string(), rest));
    return compare_output(stream, *this / "out.yuv", layout);
  }

  std::vector<WrongSample> wrong_samples(const char* codec, const std::string& fault,
                                         const Wanted& wanted) const {
    std::vector<WrongSample> found;
    for (const Path& stream : shipped(codec, wanted, 4)) {
      const Comparison result = compared("faulty_decoder " + fault, stream);
      CAPTURE(stream, result.detail);
      CHECK(result.diagnosis.false_alarms.empty());
      if (!result.is_exact()) found.push_back(result.diagnosis.wrong.value());
    }
    REQUIRE(found.size() >= 3);
    return found;
  }
};

TEST_CASE_METHOD(DiagnosisBox, "each false alarm is recognised, and no block is blamed", "[long]") {
  struct Case {
    const char* faults;
    Wanted wanted;
    Alarms alarms;
    const char* words;
  };
  const Wanted plain = in_format(1, 8);
  const Wanted deep = in_format(1, 10);
  const Wanted cropped = [&](const SuiteEntry& entry) {
    return plain(entry) && entry.facts.formats[0].width % 8 != 0;
  };
  const Case cases[] = {
      {"no-first", plain, {FalseAlarm::pictures_missing}, "pictures missing: picture "},
      {"no-second", plain, {FalseAlarm::pictures_missing}, "1 of "},
      {"second-twice", plain, {FalseAlarm::pictures_repeated}, "repeated: output frame 2 is"},
      {"second-and-third-exchanged", plain, {FalseAlarm::pictures_reordered}, "pictures reordered"},
      {"uncropped", cropped, {FalseAlarm::not_cropped}, "not cropped"},
      {"interleaved", plain, {FalseAlarm::interleaved_chroma}, "NV12"},
      {"interleaved,high-bits", deep, {FalseAlarm::interleaved_chroma, FalseAlarm::high_bits}, "P010"},
      {"swapped", deep, {FalseAlarm::swapped_chroma}, "chroma is swapped"},
      {"to-10-bits", plain, {FalseAlarm::scaled_depth}, "scaled from 8 to 10"},
      {"to-8-bits", deep, {FalseAlarm::scaled_depth}, "scaled from 10 to 8"},
      {"two-bytes", plain, {FalseAlarm::sample_size}, "two bytes"},
      {"padded", in_format(0, 0), {FalseAlarm::padded_monochrome}, "monochrome is padded"},
      {"wide-rows", plain, {FalseAlarm::padded_rows}, "rows are padded"},
      {"interleaved,swapped,no-second",
       plain,
       {FalseAlarm::interleaved_chroma, FalseAlarm::swapped_chroma, FalseAlarm::pictures_missing},
       "NV12"}};
  for (const Case& one : cases) {
    // The shipped H.264 vectors need not have 4:2:0 at 10 bits.
    for (const char* codec : {"hevc", "h264"}) {
      if (std::string_view(codec) == "h264" &&
          std::string_view(one.faults).find("-bits") != std::string_view::npos)
        continue;
      const Comparison result =
          compared(fmt::format("faulty_decoder {}", one.faults), shipped(codec, one.wanted, 1)[0]);
      CAPTURE(one.faults, codec, result.detail);
      CHECK(!result.is_exact());
      CHECK(result.diagnosis.false_alarms == one.alarms);
      CHECK(!result.diagnosis.wrong);
      CHECK_THAT(result.detail, Contains(one.words) && Contains(" right"));
    }
  }
}

TEST_CASE_METHOD(DiagnosisBox, "a layout that a description declares passes, and then no other does") {
  const Path stream = shipped("hevc", in_format(1, 10), 1)[0];
  const OutputLayout p010{.interleaved_chroma = true, .high_bits = true};
  CHECK(compared("faulty_decoder interleaved,high-bits", stream, p010).is_exact());
  CHECK_THAT(compared("faulty_decoder none", stream, p010).detail,
             Contains("not interleaved") && Contains("low bits"));
}

TEST_CASE_METHOD(DiagnosisBox, "FFmpeg's own conversions are recognised") {
  if (!testing::installed("ffmpeg")) return;
  succeed(
      "ffmpeg -v error -f lavfi -i testsrc2=66x50:d=0.4 -pix_fmt yuv420p10le -strict -1 in.y4m && "
      "bitexact encode in.y4m -o s.265 --codec hevc");
  const auto converted = [&](const char* before, const char* after) {
    succeed(fmt::format("ffmpeg -y -v error {} -i s.265 {} -f rawvideo out.yuv", before, after));
    return compare_output(*this / "s.265", *this / "out.yuv", {}).diagnosis;
  };
  const Alarms p010{FalseAlarm::interleaved_chroma, FalseAlarm::high_bits};
  CHECK(converted("", "-pix_fmt p010le").false_alarms == p010);
  CHECK(converted("", "-pix_fmt yuv420p").false_alarms == Alarms{FalseAlarm::scaled_depth});
  CHECK(converted("-apply_cropping 0", "").false_alarms == Alarms{FalseAlarm::not_cropped});
  CHECK(converted("", "-r 50").false_alarms == Alarms{FalseAlarm::pictures_repeated});
  const Diagnosis both = converted("-skip_loop_filter all", "-pix_fmt p010le");
  CHECK(both.false_alarms == p010);
  CHECK(both.wrong.value().filters_only == FiltersOnly::unfiltered);
  // Output that we cannot read gets no guess.
  for (const char* after : {"-pix_fmt yuv444p10le", "-s 64x48"}) {
    const Diagnosis unknown = converted("", after);
    CHECK(unknown.false_alarms.empty());
    CHECK(!unknown.wrong);
  }
}

TEST_CASE_METHOD(DiagnosisBox, "a false alarm does not hide a wrong sample, nor move it") {
  const Path stream = shipped(
      "h264", [](const SuiteEntry& entry) { return with("pcm")(entry) && in_format(1, 8)(entry); }, 1)[0];
  const Diagnosis alone = compared("faulty_decoder pcm", stream).diagnosis;
  for (const char* more : {"interleaved", "swapped", "to-10-bits"}) {
    const Comparison result = compared(fmt::format("faulty_decoder pcm,{}", more), stream);
    CHECK(result.diagnosis.false_alarms.size() == 1);
    CHECK(result.diagnosis.notes == alone.notes);
    CHECK_THAT(result.detail, !Contains(" right"));
  }
  const Diagnosis frozen = compared("faulty_decoder first-for-second", stream).diagnosis;
  CHECK(frozen.wrong.value().frame == 1);
  CHECK_THAT(frozen.notes.at(2), Contains("repeated in this one's place"));
}

TEST_CASE_METHOD(DiagnosisBox, "a fault in one tool is traced to a block with that tool") {
  const auto [codec, tool] = GENERATE(table<const char*, std::string>({{"hevc", "transform-skip"},
                                                                       {"hevc", "pcm"},
                                                                       {"hevc", "amp"},
                                                                       {"h264", "pcm"},
                                                                       {"h264", "transform-8x8"},
                                                                       {"h264", "explicit-weights"},
                                                                       {"h264", "mbaff"}}));
  CAPTURE(codec, tool);
  int misses = 0;         // a fault can stay invisible in its own block
  int only_filtered = 0;  // a wrong vector may change no more than the strength of an edge
  for (const WrongSample& wrong : wrong_samples(codec, tool, with(tool))) {
    misses += contains(wrong.tools, tool == "mbaff" ? "fields" : tool) ? 0 : 1;
    only_filtered += wrong.loop_filters_only();
  }
  CHECK(only_filtered <= (tool == "amp" ? 1 : 0));
  CHECK(misses <= 1);
}

TEST_CASE_METHOD(DiagnosisBox, "a fault in a loop filter is never placed beyond its reach", "[repeats]") {
  const auto [codec, fault, feature] = GENERATE(
      table<const char*, const char*, const char*>({{"hevc", "deblocking", "deblocking"},
                                                    {"hevc", "sao", "sao"},
                                                    {"hevc", "slice-edges", "unfiltered-slice-edges"},
                                                    {"h264", "deblocking", "mbaff"},
                                                    {"h264", "deblocking", "fields"}}));
  CAPTURE(codec, fault, feature);
  for (const WrongSample& wrong : wrong_samples(codec, fault, with(feature))) {
    CHECK(wrong.filters_only != FiltersOnly::no);
    if (feature == std::string_view("deblocking")) CHECK(wrong.loop_filters_only());
  }
  for (const WrongSample& wrong : wrong_samples(codec, "no-filters", with(feature)))
    CHECK(wrong.filters_only == FiltersOnly::unfiltered);
}

TEST_CASE_METHOD(DiagnosisBox, "a field is a picture of its own") {
  for (const Path& stream : shipped("h264", with("fields"), 3)) {
    const Comparison result = compared("faulty_decoder bottom-field", stream);
    CHECK_THAT(result.detail, Contains("bottom field"));
    CHECK(result.diagnosis.wrong.value().y % 2 == 1);
  }
}

TEST_CASE_METHOD(DiagnosisBox, "the other half of an unpaired field is no wrong sample") {
  const Path stream = shipped("h264", with("unpaired-field"), 1)[0];
  std::string flip;
  int frame = 0;
  examine_file(stream, [&](const OutputPicture& output) {
    const PictureFormat& format = output.picture->format();
    for (int parity = 0; parity < 2; ++parity) {
      bool grey = true;
      for (int y = parity; y < format.height; y += 2)
        for (int x = 0; x < format.width; ++x)
          grey = grey && output.picture->sample(0, x, y) == 1 << (format.bit_depth_luma - 1);
      if (grey) flip = fmt::format("{} 0 0 {}", frame, parity);
    }
    ++frame;
  });
  const Diagnosis diagnosis = compared("fake_decoder none", stream, {}, flip).diagnosis;
  CHECK(diagnosis.false_alarms == Alarms{FalseAlarm::unpaired_field});
  CHECK(!diagnosis.wrong);
}

// As grey.
std::vector<uint8_t> pixels_of(const std::string& base64) {
  std::vector<uint8_t> file(base64.size());
  EVP_DecodeBlock(file.data(), reinterpret_cast<const uint8_t*>(base64.data()),
                  static_cast<int>(base64.size()));
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  REQUIRE(png_image_begin_read_from_memory(&png, file.data(), file.size()) != 0);
  png.format = PNG_FORMAT_GRAY;
  std::vector<uint8_t> pixels(png.width * png.height);
  REQUIRE(png_image_finish_read(&png, nullptr, pixels.data(), 0, nullptr) != 0);
  return pixels;
}

TEST_CASE_METHOD(DiagnosisBox, "the first picture in decoding order counts, and its images show the sample") {
  const Path stream = shipped(
      "hevc", [](const SuiteEntry& entry) { return with("radl")(entry) && in_format(1, 8)(entry); }, 1)[0];
  std::vector<OutputPicture> pictures;
  examine_file(stream, [&](const OutputPicture& picture) { pictures.push_back(picture); });
  const auto early = std::ranges::adjacent_find(pictures, std::greater(), &OutputPicture::decoding_order);
  REQUIRE(early != pictures.end());
  const auto frame = early - pictures.begin() + 1;
  const Rect crop = early[1].crop;
  const int x = crop.width - 2;
  const int y = crop.height - 3;
  const Diagnosis diagnosis =
      compared("fake_decoder none", stream, {}, fmt::format("{} 0 0 0 {} 0 {} {}", frame - 1, frame, x, y))
          .diagnosis;
  const WrongSample& wrong = diagnosis.wrong.value();
  const int right = early[1].picture->sample(0, crop.x + x, crop.y + y);
  CHECK(std::tuple(wrong.picture, wrong.frame, wrong.x, wrong.y, wrong.actual, wrong.expected, wrong.count) ==
        std::tuple(early[1].decoding_order, frame, x, y, right ^ 1, right, 1));

  const Excerpt& excerpt = *diagnosis.excerpt;
  const size_t place = (y - excerpt.area.y) * excerpt.area.width + x - excerpt.area.x;
  CHECK(pixels_of(excerpt.expected).at(place) == right);
  CHECK(pixels_of(excerpt.actual).at(place) == (right ^ 1));
  const std::vector<uint8_t> difference = pixels_of(excerpt.difference);
  CHECK(difference.at(place) > 0);
  CHECK(std::ranges::count(difference, 0) == excerpt.area.width * excerpt.area.height - 1);
}

class CoverCheck final : public Inspector {
 public:
  bool wants(int64_t frame_order) override { return frame_order < 4; }

  void inspect(const CodedPicture& picture) override {
    const PictureFormat& format = picture.samples->format();
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
      const Rect plane = format.in_plane(cIdx, format.area());
      std::vector<int> uses(plane.width * plane.height);
      for (const Block& block : picture.blocks)
        for (int i = 0; block.cIdx == cIdx && i < block.area.width * block.area.height; ++i)
          ++uses.at((block.area.y + i / block.area.width * block.row_step) * plane.width + block.area.x +
                    i % block.area.width);
      for (int i = 0; i < std::ssize(uses); ++i)
        faults += uses[i] != (!picture.field || picture.field->parity == i / plane.width % 2 ? 1 : 0) ? 1 : 0;
    }
    ++pictures;
  }

  int pictures = 0;
  int faults = 0;
};

TEST_CASE("the blocks of a picture cover each of its samples once", "[repeats]") {
  for (const Vector& vector : find_vectors({shipped_vectors() / "h264", shipped_vectors() / "hevc"})) {
    CAPTURE(vector.name);
    InputFile input(vector.path);
    ByteStreamReader source(input.stream());
    CoverCheck check;
    (vector.entry->facts.codec == Codec::h264 ? inspect_h264 : inspect_hevc)(source, {}, check);
    CHECK(check.pictures > 0);
    CHECK(check.faults == 0);
  }
}

}  // namespace
}  // namespace bitexact
