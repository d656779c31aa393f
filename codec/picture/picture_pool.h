// Reuses the memory of pictures that nobody holds any more.
#pragma once

#include <memory>
#include <vector>

#include "codec/bits/limits.h"
#include "codec/picture/picture.h"

namespace bitexact {

// Throws if a decoder may not hold `count` pictures. Its maps of the current one count as another.
inline void check_room_for(int64_t count, const PictureFormat& format, const Limits& limits) {
  int64_t bytes = 0;
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
    const Rect plane = format.in_plane(cIdx, format.area());
    const int for_blocks = plane.width == format.width ? 1 : 0;  // their modes and motion
    bytes += int64_t{plane.width} * plane.height * ((format.wide() ? 2 : 1) + for_blocks);
  }
  limits.check_memory((count + 1) * bytes);
}

class PicturePool {
 public:
  // The samples are undefined.
  std::shared_ptr<Picture> take(const PictureFormat& format) {
    std::erase_if(pictures_, [&](const auto& picture) { return picture->format() != format; });
    for (const auto& picture : pictures_)
      if (picture.use_count() == 1) return picture;
    return pictures_.emplace_back(std::make_shared<Picture>(format));
  }

 private:
  std::vector<std::shared_ptr<Picture>> pictures_;
};

}  // namespace bitexact
