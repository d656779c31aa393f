#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace bitexact::hevc {

// Sets `count` cells that lie `step` apart. It stores whole words, where a compiler would store member by
// member.
template <class T>
[[gnu::always_inline]] inline void fill_cells(T* first, int count, const T& value, ptrdiff_t step = 1) {
  static_assert(sizeof(T) % 4 == 0);
  std::array<uint32_t, sizeof(T) / 4> words;
  std::memcpy(words.data(), &value, sizeof words);
  for (int i = 0; i < count; ++i)
    std::memcpy(static_cast<void*>(first + i * step), words.data(), sizeof words);
}

}  // namespace bitexact::hevc
