#pragma once

#include <algorithm>
#include <vector>

#include "codec/picture/picture.h"

namespace bitexact::hevc {

// One value for each cell of a picture. All locations are in luma samples.
template <class T, int Log2Width, int Log2Height = Log2Width>
class Grid {
 public:
  // Old values stay, in no order.
  void resize(int width, int height) {
    stride_ = ((width - 1) >> Log2Width) + 1;
    cells_.resize(stride_ * (((height - 1) >> Log2Height) + 1));
  }

  T& at(int x, int y) { return cells_[(y >> Log2Height) * stride_ + (x >> Log2Width)]; }
  const T& at(int x, int y) const { return cells_[(y >> Log2Height) * stride_ + (x >> Log2Width)]; }

  // From a cell to the one below.
  ptrdiff_t stride() const { return stride_; }

  // Sets the cells whose top left sample lies in `area`.
  void fill(const Rect& area, const T value) {
    const int first = cells_before(area.x, Log2Width);
    const int count = cells_before(area.x + area.width, Log2Width) - first;
    const int end = cells_before(area.y + area.height, Log2Height);
    for (int row = cells_before(area.y, Log2Height); row < end; ++row)
      std::fill_n(cells_.data() + row * stride_ + first, count, value);
  }

  // Sets the last column and the last row of `area`: all that a later block sees of it.
  void fill_border(const Rect& area, const T value) {
    T* cell = &at(area.x + area.width - 1, area.y);
    for (int row = 1; row < area.height >> Log2Height; ++row, cell += stride_) *cell = value;
    const int count = area.width >> Log2Width;
    std::fill_n(cell + 1 - count, count, value);
  }

 private:
  static int cells_before(int position, int log2) { return (position + (1 << log2) - 1) >> log2; }

  ptrdiff_t stride_ = 0;
  std::vector<T> cells_;
};

}  // namespace bitexact::hevc
