#include <openssl/evp.h>
#include <png.h>

#include <bit>

#include "codec/bits/error.h"
#include "codec/bits/math.h"
#include "conformance/diagnose/wrong_samples.h"

namespace bitexact {
namespace {

constexpr int kWidth = 160;
constexpr int kHeight = 112;

// Black for none, then from blue for a difference of 1 through red to white, a step for each doubling.
constexpr uint8_t kHeat[][3] = {{0, 0, 0},     {70, 130, 255}, {170, 100, 255}, {255, 60, 150},
                                {255, 70, 50}, {255, 150, 0},  {255, 225, 0},   {255, 255, 255}};

enum class Colours { grey, heat };

struct Image {
  Image(int columns, int rows) : width(columns), height(rows), pixels(columns * rows) {}
  uint8_t& at(int x, int y) { return pixels[y * width + x]; }

  int width;
  int height;
  std::vector<uint8_t> pixels;
};

std::string png_in_base64(const Image& image, Colours colours) {
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = image.width;
  png.height = image.height;
  png.format = colours == Colours::grey ? PNG_FORMAT_GRAY : PNG_FORMAT_RGB_COLORMAP;
  png.colormap_entries = std::size(kHeat);
  png_alloc_size_t size = 2 * image.pixels.size() + 4096;
  std::vector<uint8_t> file(size);
  if (png_image_write_to_memory(&png, file.data(), &size, 0, image.pixels.data(), 0, kHeat) == 0)
    usage_error("cannot make a PNG image: {}", static_cast<const char*>(png.message));
  std::string text(2 * size, '\0');
  text.resize(EVP_EncodeBlock(reinterpret_cast<uint8_t*>(text.data()), file.data(), static_cast<int>(size)));
  return text;
}

// Positions are in the cropped plane. Each row of a field is shown twice, so that they are the frame's.
class Painter {
 public:
  Painter(const PicturePair& pair, int cIdx) : pair_(pair), cIdx_(cIdx), window_(pair.shape.cropped(cIdx)) {}

  std::string samples(const Rect& area, int (PicturePair::*side)(int, int, int) const) const {
    Image image(area.width, area.height);
    const int shift = pair_.shape.format.bit_depth(cIdx_) - 8;
    for (int y = 0; y < area.height; ++y)
      for (int x = 0; x < area.width; ++x)
        image.at(x, y) =
            std::min((pair_.*side)(cIdx_, window_.x + area.x + x, row(area.y + y)) >> shift, 255);
    return png_in_base64(image, Colours::grey);
  }

  // Each pixel has the greatest difference of a square of `scale` samples.
  std::string difference(const Rect& area, int scale) const {
    Image image(ceil_div(area.width, scale), ceil_div(area.height, scale));
    for (int y = 0; y < area.height; ++y) {
      for (int x = 0; x < area.width; ++x) {
        uint8_t& pixel = image.at(x / scale, y / scale);
        pixel = std::max(pixel, heat(window_.x + area.x + x, row(area.y + y)));
      }
    }
    return png_in_base64(image, Colours::heat);
  }

 private:
  int row(int y) const {
    return window_.y + (pair_.picture.field ? y / 2 * 2 + pair_.picture.field->parity : y);
  }

  uint8_t heat(int x, int y) const {
    if (!pair_.is_wrong(cIdx_, x, y)) return 0;
    const unsigned distance = std::abs(pair_.actual(cIdx_, x, y) - pair_.expected(cIdx_, x, y));
    return std::min<size_t>(std::bit_width(distance), std::size(kHeat) - 1);
  }

  const PicturePair& pair_;
  int cIdx_;
  Rect window_;
};

}  // namespace

Excerpt draw_excerpt(const PicturePair& pair, int cIdx, int x, int y) {
  const Rect window = pair.shape.cropped(cIdx);
  const Rect whole{0, 0, window.width, window.height};
  Rect area{0, 0, std::min(kWidth, whole.width), std::min(kHeight, whole.height)};
  // A fault spreads to the right and down.
  area.x = std::clamp(x - kWidth / 3, 0, whole.width - area.width);
  area.y = std::clamp(y - kHeight / 3, 0, whole.height - area.height);
  const Painter painter(pair, cIdx);
  const int scale = std::max(ceil_div(whole.width, 2 * kWidth), ceil_div(whole.height, 2 * kHeight));
  return {area, painter.samples(area, &PicturePair::expected), painter.samples(area, &PicturePair::actual),
          painter.difference(area, 1), area == whole ? "" : painter.difference(whole, scale)};
}

}  // namespace bitexact
