#pragma once

#include <type_traits>

namespace bitexact::hevc {

// Calls `function` with the side of a transform block, 4 to 32, as a compile-time constant.
template <class Function>
void with_block_size(int size, Function function) {
  switch (size) {
    case 4: return function(std::integral_constant<int, 4>{});
    case 8: return function(std::integral_constant<int, 8>{});
    case 16: return function(std::integral_constant<int, 16>{});
    default: return function(std::integral_constant<int, 32>{});
  }
}

}  // namespace bitexact::hevc
