// What sign-estimate and sign-predict share. Both send some signs of a luma block as differences from what
// its surroundings suggest. A record holds such a difference as the sign of its level, 1 being negative, so
// that parsing needs no sample.
#pragma once

#include "codec/bits/variants.h"
#include "codec/h264/decode/scaling.h"
#include "codec/h264/kernels/sides.h"
#include "codec/h264/syntax/macroblock.h"
#include "codec/h264/syntax/residual_cabac.h"
#include "codec/h264/syntax/scan.h"
#include "codec/h264/variants/sorted_levels.h"

namespace bitexact::h264 {

using SortedLevels = LevelsByMagnitude<Ties::later_first>;

constexpr bool predicts_signs(Variants variants) {
  return variants.has(Variant::sign_estimate) || variants.has(Variant::sign_predict);
}

// Whether the two variants touch a macroblock's blocks of ctxBlockCat 2 and 5.
inline bool signs_can_be_predicted(const Slice& slice, int QPY) {
  return slice.pps->entropy_coding_mode_flag && !slice.MbaffFrameFlag() &&
         !TransformBypassModeFlag(*slice.sps, QPY);
}

// Stands for residual_block_cabac. `SignContexts` says how many differences there are, and gives the ctxIdx
// of each in turn. Returns how many levels are not 0.
template <class SignContexts, class Coder>
int block_with_sign_differences(Coder& coder, const ResidualBlock& block, int coded_block_flag_inc) {
  SignificanceMap map;
  coder.in_registers([&, block](Coder& c) {
    significance_map(c, block, coded_block_flag_inc, map);
    if (map.count == 0) return;
    Magnitudes magnitudes(block);
    SortedLevels sorted;
    for (int n = map.count - 1; n >= 0; --n) {
      const int i = map.positions[n];
      sorted.insert(i, magnitudes.code(c, i, std::abs(block.coeffLevel[i])));
    }
    SignContexts contexts(block, sorted);
    bool missed = false;
    for (int m = 0; m < map.count; ++m) {
      const int i = sorted.position(m);
      bool negative = block.coeffLevel[i] < 0;
      if (m < contexts.count()) {
        c.ae_flag({"coeff_sign_diff", i}, negative, contexts.ctxIdx(m, missed));
        missed |= negative;
      } else {
        c.ae_bypass_flag({"coeff_sign_flag", i}, negative);
      }
      block.coeffLevel[i] = with_sign(sorted.magnitude(m), negative);
    }
  });
  return map.count;
}

enum class Translation { to_differences, to_signs };

// How the levels of a 4x4 or 8x8 block are scaled.
template <int N>
struct BlockScaling {
  // One step of a sample, in units of a Wave's size times two entries of the basis.
  int sample_unit() const { return (N == 4 ? 256 : 4096) >> (bit_depth - 8); }

  int bit_depth;
  bool field;
  int qP;
  const int32_t* level_scale;  // in raster order
};

// What a block's signs are told from.
template <int N>
struct SignBlock : BlockScaling<N> {
  Sides<N> sides;
};

// The inverse transforms' basis functions by frequency, times 2 for 4x4 blocks and 8 for 8x8 blocks.
template <int N>
inline constexpr std::array<std::array<int16_t, N>, N> kBasis{};
template <>
inline constexpr std::array<std::array<int16_t, 4>, 4> kBasis<4>{
    {{2, 2, 2, 2}, {2, 1, -1, -2}, {2, -2, -2, 2}, {1, -2, 2, -1}}};
template <>
inline constexpr std::array<std::array<int16_t, 8>, 8> kBasis<8>{{{8, 8, 8, 8, 8, 8, 8, 8},
                                                                  {12, 10, 6, 3, -3, -6, -10, -12},
                                                                  {8, 4, -4, -8, -8, -4, 4, 8},
                                                                  {10, -3, -12, -6, 6, 12, 3, -10},
                                                                  {8, -8, -8, 8, 8, -8, -8, 8},
                                                                  {6, -12, 3, 10, -10, -3, 12, -6},
                                                                  {4, -8, 8, -4, -4, 8, -8, 4},
                                                                  {3, -6, 10, -12, 12, -10, 6, -3}}};

// How much of frequency `u` a line of N values has.
template <int N, class Value>
constexpr int project(const Value* line, int u) {
  int sum = 0;
  for (int k = 0; k < N; ++k) sum += line[k] * kBasis<N>[u][k];
  return sum;
}

template <int N>
inline constexpr std::array<int, N> kBasisEnergy = [] {
  std::array<int, N> energy{};
  for (int u = 0; u < N; ++u) energy[u] = project<N>(kBasis<N>[u].data(), u);
  return energy;
}();

// A level as the two sides of its block see it.
template <int N>
struct Wave {
  Wave(const BlockScaling<N>& block, int position, int magnitude) {
    const int place = N == 4 ? kScan4x4[block.field][position] : kScan8x8[block.field][position];
    const int64_t d = scaled(int64_t{magnitude} * block.level_scale[place], block.qP, N == 4 ? 4 : 6);
    size = static_cast<int>(std::min<int64_t>(d >> (block.bit_depth - 8), 32767));
    frequency = {place % N, place / N};
  }

  // With a plus sign, it adds amplitude * kBasis[frequency] to the block's line at `depth` from the side.
  int amplitude(int side, int depth = 0) const { return size * kBasis<N>[frequency[1 - side]][depth]; }

  int size;                      // its scaled magnitude, as at 8 bits
  std::array<int, 2> frequency;  // along the top and the left side
};

}  // namespace bitexact::h264
