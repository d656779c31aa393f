#include "conformance/generate/hevc/generator.h"

#include "conformance/system/lists.h"
#include "testing/catch.h"
#include "testing/streams.h"

namespace bitexact {
namespace {

GenerateRequest small_request(uint64_t seed, const std::string& profile) {
  return {.codec = Codec::hevc,
          .seed = seed,
          .profile = profile,
          .width = Range{40, 72},
          .height = Range{40, 72}};
}

TEST_CASE("generated HEVC streams are valid, and keep to their profile and bounds") {
  for (const std::string& profile : hevc::generator_profiles()) {
    for (uint64_t seed = 0; seed < 4; ++seed) {
      CAPTURE(profile, seed);
      for (const OutputPicture& picture :
           testing::strictly_decoded(generate(small_request(seed, profile)).bytes)) {
        CHECK(picture.sequence.profile == profile);
        CHECK(Range{40, 72}.contains(picture.crop.width));
        CHECK(Range{40, 72}.contains(picture.crop.height));
      }
    }
  }
}

TEST_CASE("each directed HEVC stream is valid") {
  for (const Directed& directed : hevc::directed_streams()) {
    CAPTURE(directed.name);
    CHECK_FALSE(
        testing::strictly_decoded(generate({.seed = 1, .profile = {}, .directed = directed.name}).bytes)
            .empty());
  }
}

TEST_CASE("a pin brings about what an HEVC element needs, and a profile without that is refused") {
  const auto [element, feature] =
      GENERATE(table<std::string, std::string>({{"lt_idx_sps", "long-term"},
                                                {"cpb_size_du_scale", "hrd"},
                                                {"explicit_rdpcm_dir_flag", "explicit-rdpcm"}}));
  GenerateRequest request = small_request(1, "");
  request.pins.pin(element, {0, 31});
  CHECK(contains(generate(request).features, feature));
  request.profile = "main-still-picture";
  if (feature != "hrd") CHECK_THROWS_WITH(generate(request), Contains("cannot meet"));
}

TEST_CASE("a pin on the coded size of an HEVC picture is met, or refused") {
  const auto width_under = [](const Pins& pins) {
    const GeneratedStream stream = generate({.profile = "main", .pictures = exactly(1), .pins = pins});
    return testing::strictly_decoded(stream.bytes).at(0).picture->format().width;
  };
  const char* name = "pic_width_in_luma_samples";
  Pins narrow;
  narrow.pin(name, {90, 100});
  CHECK(width_under(narrow) == 96);
  Pins unusual;
  unusual.forbid(name, {64, 1000});
  CHECK_FALSE(Range{64, 1000}.contains(width_under(unusual)));
  Pins impossible;
  impossible.pin(name, exactly(GENERATE(as<int64_t>(), -8, 0, (int64_t{1} << 32) + 64)));
  CHECK_THROWS_WITH(width_under(impossible), Contains("can only be 8..16888"));
}

TEST_CASE("an HEVC stream has a feature only where it makes use of it") {
  const auto has_cropping = [](int width) {
    GenerateRequest request{
        .profile = "main", .width = exactly(width), .height = exactly(64), .pictures = exactly(1)};
    request.pins.pin("conformance_window_flag", exactly(1));
    return contains<std::string>(generate(request).features, "cropping");
  };
  CHECK(has_cropping(62));
  CHECK_FALSE(has_cropping(64));

  // Nothing can stand between the slices of a picture that has only one.
  GenerateRequest request = small_request(1, "main");
  request.pins.pin("between-slices", exactly(1));
  request.pins.pin("slices", exactly(0));
  CHECK_FALSE(contains<std::string>(hevc::generate(request).features, "between-slices"));
}

// Counts the 8x8 blocks of luma that have one value, and the samples at the ends of the range.
TEST_CASE("generated HEVC pictures are neither flat nor saturated") {
  int64_t blocks = 0;
  int64_t flat = 0;
  int64_t saturated = 0;
  for (uint64_t seed = 0; seed < 12; ++seed) {
    for (const OutputPicture& output :
         testing::strictly_decoded(generate({.seed = seed, .profile = "main"}).bytes)) {
      const Plane<const uint8_t> luma = output.picture->plane<uint8_t>(0);
      for (int i = 0; i < luma.width * luma.height / 64; ++i, ++blocks) {
        const auto block = luma.window({8 * i % luma.width, 8 * (8 * i / luma.width), 8, 8});
        bool same = true;
        for (int j = 0; j < 64; ++j) {
          const uint8_t sample = block.at(j % 8, j / 8);
          same = same && sample == block.at(0, 0);
          saturated += sample == 0 || sample == 255;
        }
        flat += same;
      }
    }
  }
  CHECK(100 * flat / blocks < 10);
  CHECK(100 * saturated / (64 * blocks) < 5);
}

TEST_CASE("an HEVC picture that lacks the cabac_zero_words for its bins is a lapse") {
  const std::string stream = generate({.profile = {}, .directed = "cabac-zero-words"}).bytes;
  const std::string without = testing::without_zero_words(stream);
  CHECK(testing::decoded_md5(without) == testing::decoded_md5(stream, testing::strict_options()));
  CHECK_THROWS_WITH(testing::strictly_decoded(without), Contains("7.4.3.10"));
}

}  // namespace
}  // namespace bitexact
