#include "codec/h264/decode/frame.h"

namespace bitexact::h264 {

void Frame::attach(std::shared_ptr<Picture> picture, const Sps& sps) {
  with_sample_type(picture->format(), [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < picture->format().planes(); ++cIdx) {
      const Plane<Sample> all = picture->plane<Sample>(cIdx);
      const auto row = [&](int y) { return reinterpret_cast<std::byte*>(all.row(y)); };
      planes_[kFrame][cIdx] = {row(0), all.stride, all.width, all.height};
      for (const Structure field : {kTopField, kBottomField})
        planes_[field][cIdx] = {row(field), 2 * all.stride, all.width, all.height / 2};
    }
  });
  output.picture = std::move(picture);
  size_in_mbs_ = sps.FrameSizeInMbs();
  mbs_.resize(size_in_mbs_ * sps.colour_planes());
}

void Frame::fill_grey(Structure structure) const {
  const PictureFormat& format = output.picture->format();
  with_sample_type(format, [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
      const Plane<Sample> samples = plane<Sample>(structure, cIdx);
      for (int y = 0; y < samples.height; ++y)
        std::fill_n(samples.row(y), samples.width, 1 << (format.bit_depth(cIdx) - 1));
    }
  });
}

}  // namespace bitexact::h264
