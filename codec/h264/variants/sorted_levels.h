// The levels of a block that are not 0, by falling magnitude.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>

namespace bitexact::h264 {

// Which of two equal magnitudes comes first.
enum class Ties { later_first, earlier_first };

template <Ties ties>
class LevelsByMagnitude {
 public:
  LevelsByMagnitude() = default;
  // `count` levels in scan order.
  [[gnu::always_inline]] LevelsByMagnitude(const int32_t* levels, int count) {
    uint64_t significant = significant_among(levels, std::min(count, 32));
    if (count > 32) significant |= significant_among(levels + 32, count - 32) << 32;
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
  static constexpr std::array<uint32_t, 32> kBits = [] {
    std::array<uint32_t, 32> bits{};
    for (int i = 0; i < 32; ++i) bits[i] = 1U << i;
    return bits;
  }();

  // A bit for each of up to 32 levels. With a table in place of a shift, the loop vectorises.
  [[gnu::always_inline]] static uint64_t significant_among(const int32_t* levels, int count) {
    uint32_t bits = 0;
    for (int i = 0; i < count; ++i) bits |= kBits[i] & -uint32_t{levels[i] != 0};
    return bits;
  }

  int count_ = 0;
  std::array<uint64_t, 64> keys_;
};

}  // namespace bitexact::h264
