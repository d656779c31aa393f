// Reuses the memory of pictures that nobody holds any more.
#pragma once

#include <memory>
#include <vector>

#include "codec/picture/picture.h"

namespace bitexact {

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
