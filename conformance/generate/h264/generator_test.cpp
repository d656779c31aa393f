#include <fstream>
#include <set>

#include "codec/h264/syntax/parser.h"
#include "codec/h264/syntax/stream_writer.h"
#include "conformance/generate/generate.h"
#include "conformance/system/lists.h"
#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/shared_streams.h"
#include "testing/streams.h"

namespace bitexact::h264 {
namespace {

TEST_CASE(
    "generated H.264 streams keep their profile, pass the strict checks and are recoded byte for byte") {
  const std::string profile = GENERATE(from_range(generator_profiles(Codec::h264)));
  for (uint64_t seed = 0; seed < 2; ++seed) {
    INFO(profile << ", seed " << seed);
    const std::string stream = generate({Codec::h264, seed, profile}).bytes;
    const std::vector<OutputPicture> pictures = testing::strictly_decoded(stream);
    CHECK_FALSE(pictures.empty());
    for (const OutputPicture& picture : pictures) {
      CHECK(picture.sequence.profile == profile);
      CHECK(std::min(picture.crop.width, picture.crop.height) >= 144);
    }
    CHECK(testing::same_bytes(recoded(stream), stream));
  }
}

TEST_CASE("a generated H.264 stream has the size and the length that were asked for") {
  const auto [width, height] = GENERATE(table<int, int>({{1, 1}, {2, 2}, {17, 33}, {1000, 6}, {6, 1000}}));
  for (uint64_t seed = 0; seed < 6; ++seed) {
    CAPTURE(width, height, seed);
    GenerateRequest request{.codec = Codec::h264,
                            .seed = seed,
                            .profile = {},
                            .width = exactly(width),
                            .height = exactly(height),
                            .pictures = exactly(3)};
    request.pins.pin("no_output_of_prior_pics_flag", exactly(0));
    const std::vector<OutputPicture> pictures = testing::strictly_decoded(generate(request).bytes);
    CHECK(pictures.size() == 3);
    for (const OutputPicture& picture : pictures) {
      CHECK(picture.crop.width == width);
      CHECK(picture.crop.height == height);
    }
  }
}

TEST_CASE("the H.264 generator opens the way to a pinned element") {
  const auto [name, values, feature] = GENERATE(
      table<std::string, Range, std::string>({{"cabac_init_idc", exactly(2), "cabac"},
                                              {"mb_field_decoding_flag", exactly(1), "mbaff"},
                                              {"cpb_cnt_minus1", exactly(31), "hrd"},
                                              {"slice_group_change_cycle", exactly(1), "slice-groups"},
                                              {"luma_offset_l1", exactly(-128), "explicit-weights"},
                                              {"long_term_frame_idx", exactly(0), "long-term"},
                                              {"colour_plane_id", {0, 2}, "separate-colour-planes"}}));
  GenerateRequest request{.codec = Codec::h264, .profile = {}, .width = exactly(32), .height = exactly(32)};
  request.pins.pin(name, values);
  CAPTURE(name);
  CHECK(contains(generate(request).features, feature));
}

TEST_CASE("a directed H.264 stream is refused in a profile that cannot code its chroma format") {
  const char* profile = GENERATE("baseline", "main");
  CHECK_THROWS_WITH(generate({.codec = Codec::h264, .profile = profile, .directed = "format-change"}),
                    Contains("cannot meet the request") && Contains("only 4:2:0"));
}

// A clipped or a flat area would hide a wrong prediction. The deblocking filter acts only on small steps.
TEST_CASE("generated H.264 pictures are neither saturated nor flat, and have smooth parts") {
  for (uint64_t seed = 0; seed < 8; ++seed) {
    int64_t samples = 0;
    int64_t clipped = 0;
    int64_t flat = 0;
    int64_t smooth = 0;
    for (const OutputPicture& output :
         testing::strictly_decoded(generate({Codec::h264, seed, "constrained-high"}).bytes)) {
      for (int y = 1; y < output.crop.height; y += 3) {
        for (int x = 1; x < output.crop.width; ++x, ++samples) {
          const int sample = output.picture->sample(0, x, y);
          const int step = std::abs(sample - output.picture->sample(0, x - 1, y)) +
                           std::abs(sample - output.picture->sample(0, x, y - 1));
          clipped += sample == 0 || sample == 255;
          flat += step == 0;
          smooth += step > 0 && step < 12;
        }
      }
    }
    CAPTURE(seed, samples, clipped, flat, smooth);
    CHECK(clipped < samples / 10);
    CHECK(flat < samples / 2);
    CHECK(smooth > samples / 10);
  }
}

// Writes one colour plane of a stream as a monochrome stream, which is how clause 8 decodes it.
class PlaneExtractor final : public Listener {
 public:
  PlaneExtractor(int colour_plane_id, std::ostream& output)
      : plane_(colour_plane_id),
        writer_(diagnostics_, [&output](const NalUnit& nal) { write_byte_stream_nal_unit(output, nal); }) {}

  void begin_slice(const Slice& slice) override {
    wanted_ = slice.header.colour_plane_id == plane_;
    if (!wanted_) return;
    const ScalingMatrix matrix = scaling_matrix(slice.sps->scaling_lists, slice.pps->scaling_lists);
    const auto sps = std::make_shared<Sps>(*slice.sps);
    sps->chroma_format_idc = 0;
    sps->vui_parameters_present_flag = false;  // it may describe colours, or demand SEI messages
    sps->separate_colour_plane_flag = sps->seq_scaling_matrix_present_flag = false;
    const auto pps = std::make_shared<Pps>(*slice.pps);
    pps->more_rbsp_data = pps->pic_scaling_matrix_present_flag = true;
    pps->scaling_lists.assign(8, {});
    for (const int inter : {0, 1}) {
      pps->scaling_lists[3 * inter] = coded(matrix[3 * inter + plane_]);
      pps->scaling_lists[6 + inter] = coded(matrix[6 + 2 * plane_ + inter]);
    }
    if (slice.header.first_mb_in_slice == 0) {
      if (slice.IdrPicFlag()) writer_.sequence_parameter_set({1, kSps}, *sps);
      writer_.picture_parameter_set({1, kPps}, *pps, *sps);
    }
    Slice monochrome{{sps, pps}, slice.nal, slice.header};
    monochrome.header.colour_plane_id = 0;
    writer_.begin_slice(monochrome);
  }
  void macroblock(const Macroblock& mb) override {
    if (wanted_) writer_.macroblock(mb);
  }
  void end_slice(std::optional<int> /*cabac_zero_words*/) override {
    if (wanted_) writer_.end_slice(0);
  }

 private:
  static ScalingList coded(const std::array<uint8_t, 64>& weights) {
    ScalingList list{true, {}};
    int lastScale = 8;
    for (const int weight : weights)
      list.delta_scale.push_back(static_cast<int8_t>(weight - std::exchange(lastScale, weight)));
    return list;
  }

  int plane_;
  bool wanted_ = false;
  Diagnostics diagnostics_;
  StreamWriter writer_;
};

std::string plane_md5(const std::string& stream, int cIdx) {
  std::istringstream input(stream);
  Md5 md5;
  decode(input, testing::strict_options(), [&](const OutputPicture& output) {
    write_plane(*output.picture, cIdx, output.crop, output.picture->format().wide(),
                [&](auto row) { md5.update(row); });
  });
  return to_hex(md5.finish());
}

// Neither JM nor FFmpeg decodes separate colour planes.
TEST_CASE("JM decodes each separate colour plane of an H.264 stream, alone, as we do") {
  if (!testing::installed("ldecod")) return;
  const testing::Sandbox sandbox;
  std::set<std::string> features;
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const char* directed = seed % 2 == 0 ? "separate-colour-planes" : "separate-colour-fields";
    const GeneratedStream stream = generate({.codec = Codec::h264,
                                             .seed = seed,
                                             .profile = {},
                                             .width = exactly(64),
                                             .height = exactly(64),
                                             .directed = directed});
    features.insert(stream.features.begin(), stream.features.end());
    for (int plane = 0; plane < 3; ++plane) {
      INFO("seed " << seed << ", plane " << plane);
      std::istringstream input(stream.bytes);
      ByteStreamReader source(input);
      Diagnostics diagnostics;
      std::ofstream file(sandbox / "plane.264", std::ios::binary);
      PlaneExtractor extractor(plane, file);
      parse(source, diagnostics, extractor);
      file.close();
      CHECK_THAT(
          sandbox.succeed(
              "ldecod -p InputFile=plane.264 -p OutputFile=plane.yuv -p WriteUV=0 >log && md5sum plane.yuv"),
          StartsWith(plane_md5(stream.bytes, plane)));
    }
  }
  for (const char* feature : {"cabac", "cavlc", "scaling-lists", "temporal-direct"})
    CHECK(features.contains(feature));
}

}  // namespace
}  // namespace bitexact::h264
