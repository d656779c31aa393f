#include <catch2/catch.hpp>
#include <fstream>
#include <set>

#include "codec/h264/syntax/parser.h"
#include "codec/h264/syntax/stream_writer.h"
#include "conformance/generate/generate.h"
#include "conformance/system/lists.h"
#include "testing/sandbox.h"
#include "testing/shared_streams.h"
#include "testing/streams.h"

namespace bitexact::h264 {
namespace {

TEST_CASE(
    "generated H.264 streams keep their profile, pass the strict checks and are recoded byte for byte") {
  const std::string profile = GENERATE(from_range(generator_profiles(Codec::h264)));
  for (uint64_t seed = 0; seed < 4; ++seed) {
    INFO(profile << ", seed " << seed);
    const std::string stream = generate({Codec::h264, seed, profile}).bytes;
    std::istringstream input(stream);
    int pictures = 0;
    decode(input, testing::strict_options(), [&](const OutputPicture& picture) {
      ++pictures;
      CHECK(picture.sequence.profile == profile);
      CHECK(std::min(picture.crop.width, picture.crop.height) >= 144);
    });
    CHECK(pictures >= 2);
    CHECK(testing::same_bytes(recoded(stream), stream));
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
  for (uint64_t seed = 0; seed < 6; ++seed) {
    const GeneratedStream stream =
        generate({.codec = Codec::h264, .seed = seed, .profile = {}, .directed = "separate-colour-planes"});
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
          Catch::StartsWith(plane_md5(stream.bytes, plane)));
    }
  }
  for (const char* feature : {"cabac", "cavlc", "scaling-lists", "temporal-direct"})
    CHECK(features.contains(feature));
}

}  // namespace
}  // namespace bitexact::h264
