// The sample arithmetic of decoding. Each kernel has a plain form, and a SIMD twin that gives the same
// samples.
#pragma once

#include <array>
#include <span>

#include "codec/picture/picture.h"
#include "codec/simd/target.h"

namespace bitexact::hevc {

inline constexpr int kMaxBlock = 64;

// A block of a reference picture at its full-sample location. The filters read around it.
template <class Sample>
struct Reference {
  bool has_fraction() const { return xFrac != 0 || yFrac != 0; }

  const Sample* samples;
  ptrdiff_t stride;
  int xFrac;
  int yFrac;
};

// Every case of 8.5.3.3.4 is (w0 * first + w1 * second + offset) >> shift, clipped.
struct Weighting {
  int w0 = 1;
  int w1 = 0;
  int offset = 0;
  int shift = 0;
};

// The neighbouring samples as one line, from the bottom left round the corner to the top right.
template <class Sample>
struct IntraEdge {
  // 0 is the corner; positive places lie above the block, negative ones on its left.
  Sample& operator[](int place) { return line[64 + place]; }
  const Sample& operator[](int place) const { return line[64 + place]; }
  int above(int x) const { return (*this)[1 + x]; }
  int left(int y) const { return (*this)[-1 - y]; }

  std::array<Sample, 129 + kVectorSlack> line;
};

struct ScaledCoefficient {
  uint8_t x;
  uint8_t y;
  int32_t d;
};

// Two segments of a luma edge, or one of a chroma edge. A segment has four lines.
template <class Sample>
struct EdgeStretch {
  Sample* q0;
  int16_t beta;
  std::array<int16_t, 2> tC;  // 0 leaves a segment alone
  bool filter_p;
  bool filter_q;
};

using SaoOffsets = std::array<int, 4>;

template <class Sample>
struct Kernels {
  // 8.5.3.3, from one or two references. Without `weights`, the weighting is the default one.
  using PredictInter = void(const Plane<Sample>& to, std::span<const Reference<Sample>> from,
                            const Weighting* weights, int bitDepth);
  // 8.7.2.5. No two stretches share a sample.
  using FilterEdges = void(std::span<const EdgeStretch<Sample>> stretches, ptrdiff_t stride, int bitDepth);
  // 8.7.3.2. `kind` is sao_band_position or SaoEoClass.
  using AddSaoOffsets = void(const Plane<const Sample>& from, const SaoOffsets& offsets, int kind,
                             int bitDepth, const Plane<Sample>& to);

  PredictInter* predict_luma;
  PredictInter* predict_chroma;
  // 8.4.4.2.3 without strong smoothing, 8.4.4.2.4, and 8.4.4.2.6 without its boundary filter
  void (*smooth_edge)(const IntraEdge<Sample>& p, int nTbS, IntraEdge<Sample>& pF);
  void (*predict_planar)(const IntraEdge<Sample>& p, const Plane<Sample>& to);
  void (*predict_angular)(const IntraEdge<Sample>& p, int predModeIntra, const Plane<Sample>& to);
  // 8.6.4 and 8.6.7, without extended precision
  void (*transform_and_add)(std::span<const ScaledCoefficient> d, bool dst, int bitDepth,
                            const Plane<Sample>& to);
  std::array<FilterEdges*, 2> filter_luma;  // horizontal edges, then vertical ones
  std::array<FilterEdges*, 2> filter_chroma;
  AddSaoOffsets* add_band_offsets;
  AddSaoOffsets* add_edge_offsets;
};

using KernelSet = ForBothSamples<Kernels>;

// Deeper samples do not fit the lanes of the SIMD kernels, and get the plain ones.
inline constexpr int kDeepestSimd = 12;

// `target` must be one of the machine's.
const KernelSet& kernels_for(Target target, const PictureFormat& format);
const KernelSet& simd_kernels(Target target);

}  // namespace bitexact::hevc
