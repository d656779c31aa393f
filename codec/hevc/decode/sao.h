#pragma once

#include <array>
#include <vector>

#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

// 8.7.3, in place. It keeps a copy of one row of CTBs as the deblocking filter left it.
class SaoFilter {
 public:
  // Rows go from the top down, each after the row below it is deblocked.
  void filter_ctb_row(CurrentPicture& picture, int ry);

 private:
  std::array<std::vector<uint16_t>, 3> stripes_;
};

}  // namespace bitexact::hevc
