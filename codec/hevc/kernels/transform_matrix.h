// The matrices of 8.6.4.2.
#pragma once

#include <array>
#include <cstdint>

#include "codec/bits/probe.h"

namespace bitexact::hevc {

inline constexpr int16_t kDstMatrix[4][4] = {
    {29, 55, 74, 84}, {74, 74, 0, -74}, {84, -29, -74, 55}, {55, -84, 74, -29}};

// By frequency, then place. Every entry is one of 33 values that stand for the cosines of a quarter turn.
inline constexpr auto kDctMatrix = [] {
  constexpr std::array<int16_t, 33> kCosine = {64, 90, 90, 90, 89, 88, 87, 85, 83, 82, 80,
                                               78, 75, 73, 70, 67, 64, 61, 57, 54, 50, 46,
                                               43, 38, 36, 31, 25, 22, 18, 13, 9,  4,  0};
  std::array<std::array<int16_t, 32>, 32> matrix{};
  for (int frequency = 0; frequency < 32; ++frequency) {
    for (int place = 0; place < 32; ++place) {
      const int turn = frequency * (2 * place + 1) % 128;
      const int angle = turn > 64 ? 128 - turn : turn;
      matrix[frequency][place] = static_cast<int16_t>(angle > 32 ? -kCosine[64 - angle] : kCosine[angle]);
    }
  }
  return matrix;
}();

// The basis function of a frequency in a block of side N.
template <int N>
const int16_t* basis_function(int frequency, bool dst) {
  using probe::kHevc, probe::Table;
  if (N == 4 && dst)
    return Table<kHevc, "transMatrix of the DST", "frequency 0..3", "place 0..3">::read_row(
        kDstMatrix[frequency], N, frequency);
  const int row = frequency * (32 / N);
  return Table<kHevc, "transMatrix", "frequency 0..31", "place 0..31">::read_row(kDctMatrix[row].data(), N,
                                                                                 row);
}

}  // namespace bitexact::hevc
