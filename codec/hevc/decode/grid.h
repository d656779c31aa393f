#pragma once

#include <vector>

#include "codec/hevc/syntax/cells.h"
#include "codec/picture/picture.h"

namespace bitexact::hevc {

// One value for each cell of a picture. All locations are in luma samples.
template <class T, int Log2Size>
class Grid {
 public:
  // Old values stay, in no order. With `lasting`, a power of two, each row takes the place of the one so far
  // above it.
  void resize(int width, int height, int lasting = 0) {
    stride_ = ((width - 1) >> Log2Size) + 1;
    row_mask_ = lasting - 1;
    cells_.resize(stride_ * ((((lasting > 0 ? lasting : height) - 1) >> Log2Size) + 1));
  }

  T& at(int x, int y) { return cells_[index(x, y)]; }
  const T& at(int x, int y) const { return cells_[index(x, y)]; }

  // From a cell to the one below.
  ptrdiff_t stride() const { return stride_; }

  // Sets the cells whose top left sample lies in `area`.
  void fill(const Rect& area, const T& value) {
    const int first = cells_before(area.x);
    const int count = cells_before(area.x + area.width) - first;
    const int end = cells_before(area.y + area.height);
    for (int row = cells_before(area.y); row < end; ++row)
      fill_cells(cells_.data() + index(0, row << Log2Size) + first, count, value);
  }

  // Sets the last column and the last row of `area`: all that a later block sees of it.
  void fill_border(const Rect& area, const T& value) {
    fill_cells(&at(area.x + area.width - 1, area.y), area.height >> Log2Size, value, stride_);
    fill_cells(&at(area.x, area.y + area.height - 1), (area.width >> Log2Size) - 1, value);
  }

 private:
  static int cells_before(int position) { return (position + (1 << Log2Size) - 1) >> Log2Size; }
  ptrdiff_t index(int x, int y) const { return ((y & row_mask_) >> Log2Size) * stride_ + (x >> Log2Size); }

  ptrdiff_t stride_ = 0;
  int row_mask_ = -1;
  std::vector<T> cells_;
};

}  // namespace bitexact::hevc
