#include "codec/picture/output.h"

#include <bit>
#include <vector>

namespace bitexact {

void write_plane(const Picture& picture, int cIdx, const Rect& area, bool two_bytes, const ByteSink& sink) {
  with_sample_type(picture.format(), [&]<class Sample>(Sample) {
    const auto plane = picture.plane<Sample>(cIdx).window(picture.format().in_plane(cIdx, area));
    const size_t sample_bytes = two_bytes ? 2 : 1;
    const bool as_stored =
        sample_bytes == sizeof(Sample) && (!two_bytes || std::endian::native == std::endian::little);
    std::vector<uint8_t> converted;
    for (int y = 0; y < plane.height; ++y) {
      if (as_stored) {
        sink({reinterpret_cast<const uint8_t*>(plane.row(y)), plane.width * sample_bytes});
        continue;
      }
      converted.clear();
      for (const unsigned sample : std::span(plane.row(y), plane.width)) {
        converted.push_back(static_cast<uint8_t>(sample));
        if (two_bytes) converted.push_back(static_cast<uint8_t>(sample >> 8));
      }
      sink(converted);
    }
  });
}

void write_picture(const OutputPicture& output, const ByteSink& sink) {
  const PictureFormat& format = output.picture->format();
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx)
    write_plane(*output.picture, cIdx, output.crop, format.wide(), sink);
}

}  // namespace bitexact
