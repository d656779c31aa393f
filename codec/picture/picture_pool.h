// Reuses the memory of pictures that nobody holds any more.
#pragma once

#include <memory>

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

// A picture may be let go on any thread, and after the pool.
class PicturePool {
 public:
  // The samples are undefined.
  std::shared_ptr<Picture> take(const PictureFormat& format);

 private:
  struct Shelf;
  std::shared_ptr<Shelf> shelf_;
};

}  // namespace bitexact
