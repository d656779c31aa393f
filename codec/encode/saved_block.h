// Keeps the samples of a candidate while others are tried in its place.
#pragma once

#include <array>

#include "codec/picture/picture.h"

namespace bitexact {

class SavedBlock {
 public:
  explicit SavedBlock(Picture& picture) : picture_(picture) {}

  // `area` is in luma samples, and at most 64x64.
  void save(const Rect& area) {
    area_ = area;
    for_each_plane(
        []<class Sample>(Plane<Sample> block, Plane<Sample> copy) { copy_samples<Sample>(block, copy); });
  }
  void restore() {
    for_each_plane(
        []<class Sample>(Plane<Sample> block, Plane<Sample> copy) { copy_samples<Sample>(copy, block); });
  }

 private:
  template <class Visit>
  void for_each_plane(Visit visit) {
    const PictureFormat& format = picture_.format();
    with_sample_type(format, [&]<class Sample>(Sample) {
      for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
        const Rect block = format.in_plane(cIdx, area_);
        auto* copy = reinterpret_cast<Sample*>(copies_[cIdx].data());
        visit(picture_.plane<Sample>(cIdx).window(block),
              Plane<Sample>{copy, block.width, block.width, block.height});
      }
    });
  }

  Picture& picture_;
  Rect area_;
  std::array<std::array<uint16_t, 64 * 64>, 3> copies_;
};

}  // namespace bitexact
