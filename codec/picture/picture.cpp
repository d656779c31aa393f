#include "codec/picture/picture.h"

#include <algorithm>

#include "codec/bits/math.h"

namespace bitexact {

const char* PictureFormat::chroma_name() const {
  return std::array{"4:0:0", "4:2:0", "4:2:2", "4:4:4"}.at(chroma_format_idc);
}

const char* plane_name(int cIdx) { return std::array{"Y", "Cb", "Cr"}.at(cIdx); }

Picture::Picture(const PictureFormat& format) : format_(format) {
  constexpr int kLine = 64;
  constexpr int kVectorBytes = 32;
  const int sample_bytes = format.wide() ? 2 : 1;
  std::array<size_t, 4> offset{};
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
    const Rect size = format.in_plane(cIdx, format.area());
    const ptrdiff_t row_bytes = ptrdiff_t{ceil_div(size.width * sample_bytes + kVectorBytes, kLine)} * kLine;
    stride_[cIdx] = row_bytes / sample_bytes;
    offset[cIdx + 1] = offset[cIdx] + row_bytes * size.height;
  }
  const size_t used = offset[format.planes()];
  size_t space = used + kLine;
  memory_ = std::make_unique_for_overwrite<std::byte[]>(space);
  void* start = memory_.get();
  std::align(kLine, used, start, space);
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx)
    data_[cIdx] = static_cast<std::byte*>(start) + offset[cIdx];
}

int Picture::sample(int cIdx, int x, int y) const {
  return with_sample_type(format_, [&]<class Sample>(Sample) -> int { return plane<Sample>(cIdx).at(x, y); });
}

void Picture::fill_grey() {
  with_sample_type(format_, [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < format_.planes(); ++cIdx) {
      const Plane<Sample> samples = plane<Sample>(cIdx);
      std::fill_n(samples.data, samples.stride * samples.height, 1 << (format_.bit_depth(cIdx) - 1));
    }
  });
}

}  // namespace bitexact
