// The sample arithmetic of decoding. Each kernel has a plain form, and a SIMD twin that gives the same
// samples.
#pragma once

#include <array>

#include "codec/h264/kernels/intra_mode.h"
#include "codec/picture/picture.h"
#include "codec/simd/target.h"

namespace bitexact::h264 {

// The same block of Cb and of Cr.
template <class Sample>
struct BothChroma {
  std::array<Sample*, 2> first;
  ptrdiff_t stride;
};

// 8.4.3, for one component
struct Weights {
  // Whether they give what the default process gives.
  bool neutral() const { return w[0] == 1 << logWD && w[1] == 1 << logWD && o[0] == 0 && o[1] == 0; }

  int logWD = 0;
  std::array<int, 2> w{1, 1};
  std::array<int, 2> o{};
};

// bS for each quarter of an edge. Either all four are 4 or none is.
using Strengths = std::array<uint8_t, 4>;

// Both lie in 0..51.
struct FilterIndices {
  uint8_t indexA;
  uint8_t indexB;
};

struct SidesAvailable {
  bool top;
  bool left;
  bool corner;
};

// Inter blocks are 2, 4, 8 or 16 samples wide and high. With `average`, a prediction is the second of the
// default weighting (8.4.2.3.1), and `to` holds the first.
template <class Sample>
struct Kernels {
  // 8.7.2.3 and 8.7.2.4: 16 lines in the style of luma, or 8 lines of each chroma component.
  using FilterLuma = void(Sample* q0, ptrdiff_t stride, Strengths bS, FilterIndices indices, int bit_depth);
  using FilterChroma = void(const BothChroma<Sample>& q0, Strengths bS, std::array<FilterIndices, 2> indices,
                            int bit_depth);

  // 8.4.2.2.1. In a direction with a fraction, it reads 2 samples before the block and 3 after it.
  void (*interpolate_luma)(const Plane<Sample>& to, const Sample* from, ptrdiff_t stride, int xFrac,
                           int yFrac, bool average, int bit_depth);
  // 8.4.2.2.2. It reads one column and one row after the block.
  void (*interpolate_chroma)(const BothChroma<Sample>& to, const BothChroma<const Sample>& from, int width,
                             int height, int xFrac, int yFrac, bool average);
  // 8.4.2.3.2. `block` holds the prediction of list X, or of list 0 where `second` has that of list 1.
  void (*weight_one)(const Plane<Sample>& block, const Weights& weights, int X, int bit_depth);
  void (*weight_two)(const Plane<Sample>& block, const Plane<const Sample>& second, const Weights& weights,
                     int bit_depth);

  // 8.3.1.2 and 8.3.2.2, and 8.3.3.4 and 8.3.4.4. They read around the block, whose border must allow the
  // mode.
  void (*predict_nxn)(const Plane<Sample>& block, IntraMode mode, const IntraBorder& border, int bit_depth);
  void (*predict_plane)(const Plane<Sample>& block, int bit_depth);

  // A bit for each of 16 or 64 levels that is not 0.
  uint64_t (*significant_levels)(const int32_t* levels, int count);
  // 8.5.12.2, 8.5.13.2 and 8.5.14, for a 4x4 or 8x8 block whose scaled coefficients are in raster order.
  void (*transform_and_add)(const Plane<Sample>& block, const int32_t* d, int bit_depth);
  // The same for the 4x4 blocks of a component, in raster order, that have no coefficient but `dc`.
  void (*add_dcs)(const Plane<Sample>& component, const int32_t* dc, int bit_depth);

  // sign-estimate: gaps_of the sides of a 4x4 or 8x8 block.
  void (*find_gaps)(const Plane<Sample>& block, SidesAvailable available, int bit_depth, int16_t* gaps);

  std::array<FilterLuma*, 2> filter_luma;  // horizontal edges, then vertical ones
  std::array<FilterChroma*, 2> filter_chroma;
};

using KernelSet = ForBothSamples<Kernels>;

// Deeper samples do not fit the lanes of the SIMD kernels, and get the plain ones.
inline constexpr int kDeepestSimd = 10;

// `target` must be one of the machine's.
const KernelSet& kernels_for(Target target, const PictureFormat& format);
const KernelSet& simd_kernels(Target target);

}  // namespace bitexact::h264
