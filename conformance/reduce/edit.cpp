#include "conformance/reduce/edit.h"

#include <algorithm>
#include <cstdlib>

#include "codec/bits/error.h"

namespace bitexact {

bool Edit::drops(std::string_view tool) {
  if (part_ != Part::tools) return takes(Part::tool_uses);
  const auto number = static_cast<size_t>(std::ranges::find(tools_, tool) - tools_.begin());
  if (number == tools_.size()) tools_.emplace_back(tool);
  return covers(number);
}

int Edit::level(int value) {
  if (takes(Part::coefficients)) return 0;
  return std::abs(value) > 1 && takes(Part::magnitudes) ? value / std::abs(value) : value;
}

std::vector<int> Edit::slice_heirs(int count) {
  std::vector<int> heirs(count);
  int heir = -1;
  for (int i = 0; i < count; ++i) {
    if (!takes(Part::slices)) {
      if (heir < 0) std::fill_n(heirs.begin(), i, i);
      heir = i;
    }
    heirs[i] = std::max(heir, 0);
  }
  return heirs;
}

int Edit::remaining(Part part, int count) {
  if (part != part_) return count;
  const auto all = static_cast<size_t>(count);
  items_ = std::max(items_, all);
  const size_t taken = std::min(last_, all) - std::min(first_, all);
  if (taken == all) invalid("", "the picture would be empty");
  return static_cast<int>(all - taken);
}

int Edit::origin(Part part, int index) const {
  const bool moved = part == part_ && static_cast<size_t>(index) >= first_;
  return moved ? index + static_cast<int>(last_ - first_) : index;
}

}  // namespace bitexact
