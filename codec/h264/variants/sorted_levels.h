// The levels of a block that are not 0, by falling magnitude.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>

#include "codec/h264/kernels/transform.h"

namespace bitexact::h264 {

// Which of two equal magnitudes comes first.
enum class Ties { later_first, earlier_first };

template <Ties ties>
class LevelsByMagnitude {
 public:
  LevelsByMagnitude() = default;
  // `count` levels in scan order.
  static LevelsByMagnitude of(const int32_t* levels, int count) {
    return {levels, plain::significant_levels(levels, count)};
  }
  // `levels` are in scan order, and `significant` has a bit for each that is not 0.
  [[gnu::always_inline]] LevelsByMagnitude(const int32_t* levels, uint64_t significant) {
    // In the order of ties, so that the many levels of 1 need not move.
    while (significant != 0) {
      const int position =
          ties == Ties::earlier_first ? std::countr_zero(significant) : 63 - std::countl_zero(significant);
      significant ^= uint64_t{1} << position;
      insert(position, std::abs(levels[position]));
    }
  }

  void insert(int position, int magnitude) {
    const uint64_t key = static_cast<uint64_t>(magnitude) << 6 | (position ^ kReversal);
    int m = count_++;
    for (; m > 0 && keys_[m - 1] < key; --m) keys_[m] = keys_[m - 1];
    keys_[m] = key;
  }

  int count() const { return count_; }
  int position(int m) const { return static_cast<int>(keys_[m] & 63) ^ kReversal; }
  int magnitude(int m) const { return static_cast<int>(keys_[m] >> 6); }

 private:
  static constexpr int kReversal = ties == Ties::earlier_first ? 63 : 0;

  int count_ = 0;
  std::array<uint64_t, 64> keys_;
};

}  // namespace bitexact::h264
