// What we refuse to spend on one stream.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bitexact {

struct Limits {
  int64_t luma_samples = 35'651'584;  // in a picture: level 6.2 of both standards
  size_t nal_unit_bytes = size_t{1} << 28;

  // Throws when a picture of this size is past the limit.
  void check_picture_size(int64_t width, int64_t height) const;
};

}  // namespace bitexact
