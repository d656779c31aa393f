// A CABAC context variable and the tables of the arithmetic engine, which both standards share.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"

namespace bitexact {

// Table 9-52 in H.265, 9-44 in H.264: by pStateIdx and qRangeIdx.
inline constexpr uint8_t kRangeTabLps[64][4] = {
    {128, 176, 208, 240}, {128, 167, 197, 227}, {128, 158, 187, 216}, {123, 150, 178, 205},
    {116, 142, 169, 195}, {111, 135, 160, 185}, {105, 128, 152, 175}, {100, 122, 144, 166},
    {95, 116, 137, 158},  {90, 110, 130, 150},  {85, 104, 123, 142},  {81, 99, 117, 135},
    {77, 94, 111, 128},   {73, 89, 105, 122},   {69, 85, 100, 116},   {66, 80, 95, 110},
    {62, 76, 90, 104},    {59, 72, 86, 99},     {56, 69, 81, 94},     {53, 65, 77, 89},
    {51, 62, 73, 85},     {48, 59, 69, 80},     {46, 56, 66, 76},     {43, 53, 63, 72},
    {41, 50, 59, 69},     {39, 48, 56, 65},     {37, 45, 54, 62},     {35, 43, 51, 59},
    {33, 41, 48, 56},     {32, 39, 46, 53},     {30, 37, 43, 50},     {29, 35, 41, 48},
    {27, 33, 39, 45},     {26, 31, 37, 43},     {24, 30, 35, 41},     {23, 28, 33, 39},
    {22, 27, 32, 37},     {21, 26, 30, 35},     {20, 24, 29, 33},     {19, 23, 27, 31},
    {18, 22, 26, 30},     {17, 21, 25, 28},     {16, 20, 23, 27},     {15, 19, 22, 25},
    {14, 18, 21, 24},     {14, 17, 20, 23},     {13, 16, 19, 22},     {12, 15, 18, 21},
    {12, 14, 17, 20},     {11, 14, 16, 19},     {11, 13, 15, 18},     {10, 12, 15, 17},
    {10, 12, 14, 16},     {9, 11, 13, 15},      {9, 11, 12, 14},      {8, 10, 12, 14},
    {8, 9, 11, 13},       {7, 9, 11, 12},       {7, 9, 10, 12},       {7, 8, 10, 11},
    {6, 8, 9, 11},        {6, 7, 9, 10},        {6, 7, 8, 9},         {2, 2, 2, 2}};

// Table 9-53 in H.265, 9-45 in H.264.
inline constexpr uint8_t kTransIdxLps[64] = {0,  0,  1,  2,  2,  4,  4,  5,  6,  7,  8,  9,  9,  11, 11, 12,
                                             13, 13, 15, 15, 16, 16, 18, 18, 19, 19, 21, 21, 22, 22, 23, 24,
                                             24, 25, 26, 26, 27, 27, 28, 29, 29, 30, 30, 30, 31, 32, 32, 33,
                                             33, 33, 34, 34, 35, 35, 35, 36, 36, 36, 37, 37, 37, 38, 38, 63};

class Context {
 public:
  constexpr Context() = default;
  constexpr Context(int pStateIdx, bool valMps) : state_(static_cast<State>(2 * pStateIdx + valMps)) {}

  // 9.3.2.2 in H.265, 9.3.1.1 in H.264
  static Context initial(int m, int n, int SliceQpY) {
    const int qp = probe::clip<probe::kBoth, "the slice's QP in context initialisation">(0, 51, SliceQpY);
    const int preCtxState = probe::clip<probe::kBoth, "preCtxState">(1, 126, ((m * qp) >> 4) + n);
    return preCtxState <= 63 ? Context(63 - preCtxState, false) : Context(preCtxState - 64, true);
  }

  constexpr int pStateIdx() const { return index() >> 1; }
  constexpr bool valMps() const { return (index() & 1) != 0; }

  struct LpsRange {
    unsigned ivlLpsRange;
    unsigned shift;  // that renormalises it
  };

  // The four entries are loaded as one word, so that the load need not wait for the range.
  [[gnu::always_inline]] LpsRange lps_range(unsigned qRangeIdx) const {
    const uint64_t entry = kPackedRanges[index()] >> 16 * qRangeIdx;
    const unsigned range =
        probe::Table<probe::kBoth, "rangeTabLps", "pStateIdx 0..62", "qRangeIdx 0..3">::read(
            probe::kUnsigned, static_cast<int>(entry & 255), pStateIdx(), qRangeIdx);
    return {range, probe::kOn ? shift_for(range) : static_cast<unsigned>(entry >> 8 & 255)};
  }

  // 9.3.4.3.2.2 in H.265, 9.3.3.2.1.1 in H.264
  void update(bool was_lps) {
    [[maybe_unused]] const int before = pStateIdx();
    state_ = static_cast<State>(kNextStates[index()] >> 8 * was_lps & 255);
    if constexpr (probe::kOn)
      *this = {probe::Table<probe::kBoth, "transIdx", "Mps|Lps", "pStateIdx 0..62">::read(
                   {0, 63}, pStateIdx(), was_lps, before),
               valMps()};
  }

  bool operator==(const Context&) const = default;

 private:
  // Not a plain byte: the compiler must assume that a store of one changes the engine's registers.
  enum class State : uint8_t {};

  constexpr unsigned index() const { return static_cast<unsigned>(state_); }

  static constexpr auto shift_for = [](unsigned range) -> unsigned { return std::countl_zero(range) - 23; };

  static constexpr std::array<uint64_t, 128> kPackedRanges = [] {
    std::array<uint64_t, 128> packed{};
    for (int state = 0; state < 128; ++state)
      for (int q = 0; q < 4; ++q)
        packed[state] |= uint64_t{kRangeTabLps[state / 2][q] | shift_for(kRangeTabLps[state / 2][q]) << 8}
                         << (16 * q);
    return packed;
  }();

  // After an MPS in the low byte, and after an LPS in the high one, so that this load need not wait for the
  // bin.
  static constexpr std::array<uint16_t, 128> kNextStates = [] {
    std::array<uint16_t, 128> next{};
    for (int state = 0; state < 128; ++state) {
      const int pStateIdx = state / 2;
      const int valMps = state % 2;
      const int after_lps = 2 * kTransIdxLps[pStateIdx] + (pStateIdx == 0 ? 1 - valMps : valMps);
      next[state] = static_cast<uint16_t>(2 * std::min(pStateIdx + 1, 62) + valMps + 256 * after_lps);
    }
    return next;
  }();

  State state_{};
};

}  // namespace bitexact
