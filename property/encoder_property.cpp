#include "codec/encode/encode.h"
#include "property/choosers.h"
#include "testing/streams.h"

namespace bitexact {
namespace {

int draw(const char* name, int least, int most) {
  return static_cast<int>(*with_extremes({least, most}).as(name));
}

enum Texture { kFlat, kRamp, kTiles, kNoise, kBlackAndWhite, kTextures };

// Two textures side by side, which drift by some samples in each frame.
struct Clip {
  int sample(int frame, int cIdx, int x, int y) const {
    const int largest = (1 << format.bit_depth(cIdx)) - 1;
    const int u = x + frame * drift_x + 256;
    const int v = y + frame * drift_y + 256;
    const auto noise = [&](int a, int b) {
      const unsigned mixed = (seed + 3 * (a + 1024 * b) + cIdx + (flickers ? frame << 24 : 0)) * 2654435761U;
      return static_cast<int>((mixed ^ mixed >> 15) * 2246822519U >> 16) & largest;
    };
    switch (textures[x >= border]) {
      case kFlat: return seed % 2 == 0 ? 0 : largest;
      case kRamp: return (3 * u + 5 * v + noise(u, v) % 4) & largest;
      case kTiles: return noise(u / 5, v / 7);
      case kNoise: return noise(u, v);
      default: return noise(u, v) % 2 * largest;
    }
  }

  std::string raw() const {
    std::string bytes;
    for (int frame = 0; frame < frames; ++frame) {
      for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
        const Rect area = format.in_plane(cIdx, format.area());
        for (int i = 0; i < area.width * area.height; ++i) {
          const int value = sample(frame, cIdx, i % area.width, i / area.width);
          bytes += static_cast<char>(value);
          if (format.wide()) bytes += static_cast<char>(value >> 8);
        }
      }
    }
    return bytes;
  }

  static PictureFormat draw_format() {
    const int chroma = draw("chroma_format_idc", 0, 3);
    const int depth = draw("bit depth", 8, 10);
    // One side may pass the largest coding block.
    const bool wide = draw("wide", 0, 1) == 1;
    const int width = draw("width", 1, (wide ? 72 : 24) / sub_width_c(chroma)) * sub_width_c(chroma);
    const int height = draw("height", 1, (wide ? 24 : 72) / sub_height_c(chroma)) * sub_height_c(chroma);
    return {width, height, chroma, depth, depth};
  }

  PictureFormat format = draw_format();
  int frames = draw("frames", 1, 6);
  std::array<int, 2> textures{draw("left texture", 0, kTextures - 1),
                              draw("right texture", 0, kTextures - 1)};
  int border = draw("border", 0, format.width);
  int drift_x = draw("drift x", -9, 9);
  int drift_y = draw("drift y", -9, 9);
  bool flickers = draw("flickers", 0, 1) == 1;
  unsigned seed = draw("seed", 0, 999);
};

// Half the cases have the standard syntax.
EncodeOptions draw_options(Codec codec) {
  EncodeOptions options;
  options.codec = codec;
  if (draw("variant syntax", 0, 1) == 1) options.variants = *rc::gen::elementOf(Variants::all_for(codec));
  RC_TAG(options.variants.names());
  options.qp = draw("QP", 0, 51);
  options.gop = static_cast<Gop>(draw("GOP", 0, 2));
  options.only_4x4 = codec == Codec::h264 && draw("only 4x4", 0, 1) == 1;
  return options;
}

std::string encoded(const Clip& clip, const EncodeOptions& options) {
  std::istringstream input(clip.raw());
  VideoReader video(input, {clip.format});
  std::ostringstream output;
  const EncodeResult result = encode(video, options, output);
  RC_ASSERT(result.pictures == clip.frames);
  RC_ASSERT(result.bytes == std::ssize(output.str()));
  return output.str();
}

PictureSink appending_to(std::string& bytes) {
  return [&bytes](const OutputPicture& picture) {
    write_picture(picture, [&](auto row) { bytes.append(row.begin(), row.end()); });
  };
}

std::string decoded_samples(const std::string& stream) {
  std::string samples;
  std::ranges::for_each(testing::strictly_decoded(stream), appending_to(samples));
  return samples;
}

TEST_CASE("Encoder reconstruction") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  check_property("the encoder's reconstruction equals the decoder's output", [codec] {
    const Clip clip;
    EncodeOptions options = draw_options(codec);
    std::string reconstruction;
    options.reconstruction = appending_to(reconstruction);
    const std::string stream = encoded(clip, options);
    RC_ASSERT(reconstruction.size() == clip.raw().size());
    RC_ASSERT(testing::same_bytes(decoded_samples(stream), reconstruction));
  });
}

TEST_CASE("Lossless encoding") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  check_property("lossless gives back the input", [codec] {
    const Clip clip;
    EncodeOptions options = draw_options(codec);
    options.lossless = true;
    RC_ASSERT(testing::same_bytes(decoded_samples(encoded(clip, options)), clip.raw()));
  });
}

}  // namespace
}  // namespace bitexact
