#include "codec/picture/pixel_format.h"

#include "codec/bits/error.h"

namespace bitexact {
namespace {

std::string with_depth(std::string_view family, int bit_depth) {
  return bit_depth == 8 ? std::string(family) : fmt::format("{}{}le", family, bit_depth);
}

void check_lossless(const PictureFormat& format, const PixelFormat& target) {
  const bool monochrome = format.planes() == 1;
  const char* obstacle = nullptr;
  if (!monochrome && format.chroma_format_idc != target.chroma_format_idc)
    obstacle = "its chroma would be resampled or lost";
  else if (format.bit_depth_luma > target.bit_depth ||
           (!monochrome && format.bit_depth_chroma > target.bit_depth))
    obstacle = "bits would be lost";
  if (obstacle != nullptr)
    usage_error("a picture in {} cannot be written as {}: {}", describe_samples(format), target.name(),
                obstacle);
}

void copy_shifted(const OutputPicture& from, int cIdx, Picture& to) {
  const PictureFormat& format = from.picture->format();
  const int shift = to.format().bit_depth(cIdx) - format.bit_depth(cIdx);
  const Rect area = format.in_plane(cIdx, from.crop);
  with_sample_type(to.format(), [&]<class Sample>(Sample) {
    const Plane<Sample> plane = to.plane<Sample>(cIdx);
    for (int y = 0; y < area.height; ++y)
      for (int x = 0; x < area.width; ++x)
        plane.at(x, y) = static_cast<Sample>(from.picture->sample(cIdx, area.x + x, area.y + y) << shift);
  });
}

}  // namespace

std::string PixelFormat::name() const {
  return with_depth(std::array{"gray", "yuv420p", "yuv422p", "yuv444p"}.at(chroma_format_idc), bit_depth);
}

std::optional<PixelFormat> pixel_format_named(std::string_view name) {
  for (int bit_depth = 8; bit_depth <= 16; ++bit_depth) {
    for (int chroma_format_idc = 0; chroma_format_idc <= 3; ++chroma_format_idc) {
      const PixelFormat format{chroma_format_idc, bit_depth};
      if (name == format.name()) return format;
    }
    if (name == with_depth("gbrp", bit_depth)) return PixelFormat{3, bit_depth};
  }
  if (name.starts_with("yuvj") && name.ends_with('p'))
    return pixel_format_named(fmt::format("yuv{}", name.substr(4)));
  return {};
}

std::optional<PixelFormat> pixel_format_of(const PictureFormat& format) {
  if (format.planes() > 1 && format.bit_depth_chroma != format.bit_depth_luma) return {};
  return PixelFormat{format.chroma_format_idc, format.bit_depth_luma};
}

std::string describe_samples(const PictureFormat& format) {
  const std::string luma = fmt::format("{} at {} bits", format.chroma_name(), format.bit_depth_luma);
  return pixel_format_of(format) ? luma
                                 : fmt::format("{} (luma) and {} (chroma)", luma, format.bit_depth_chroma);
}

OutputPicture converted(const OutputPicture& output, const PixelFormat& target) {
  const PictureFormat& format = output.picture->format();
  if (pixel_format_of(format) == target) return output;
  check_lossless(format, target);
  const auto picture = std::make_shared<Picture>(PictureFormat{
      output.crop.width, output.crop.height, target.chroma_format_idc, target.bit_depth, target.bit_depth});
  picture->fill_grey();
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx) copy_shifted(output, cIdx, *picture);
  OutputPicture result = output;
  result.picture = picture;
  result.crop = picture->format().area();
  return result;
}

}  // namespace bitexact
