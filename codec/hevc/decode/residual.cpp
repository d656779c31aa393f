#include "codec/hevc/decode/residual.h"

#include "codec/hevc/decode/block_size.h"
#include "codec/hevc/decode/transform_matrix.h"

namespace bitexact::hevc {
namespace {

// 8.6.3
class Scaler {
 public:
  Scaler(const SliceContext& s, const CodedBlock& b)
      : scale_(int64_t{probe::Table<probe::kHevc, "levelScale", "k 0..5">::read(
                   probe::kUnsigned, kLevelScale[b.qP % 6], b.qP % 6)}
               << (b.qP / 6)),
        bdShift_(s.sps.BitDepth(b.cIdx) + b.log2_size + 10 - s.sps.log2TransformRange(b.cIdx)),
        coeffMax_((1 << s.sps.log2TransformRange(b.cIdx)) - 1) {
    if (s.sps.scaling_list_enabled_flag && !(b.flags.transform_skip_flag && b.log2_size > 2))
      matrix_ = &s.picture.scaling[b.log2_size - 2][b.cIdx + (b.cu.intra() ? 0 : 3)];
  }

  int operator()(const Coefficient& c) const {
    const int64_t m = matrix_ != nullptr ? matrix_->at(c.x, c.y) : 16;
    return clip<"a scaled coefficient">((c.level * m * scale_ + (int64_t{1} << (bdShift_ - 1))) >> bdShift_);
  }

  template <probe::Text name, class T>
  int clip(T value) const {
    probe::Points<probe::kHevc, probe::Kind::clip, name, "16 bits|extended precision",
                  "below|above">::reach_if(value < -coeffMax_ - 1 || value > coeffMax_, coeffMax_ > 32767,
                                           value > 0);
    return static_cast<int>(std::clamp<T>(value, -coeffMax_ - 1, coeffMax_));
  }

 private:
  const ScalingMatrix* matrix_ = nullptr;
  int64_t scale_;
  int bdShift_;
  int coeffMax_;
};

// 8.6.4. Most blocks have few coefficients, so the work goes by those that there are, and then by the columns
// that hold one. Coeff holds a scaled coefficient, and Sum a sum of products.
template <int N, class Coeff, class Sum>
void inverse_transform(const CodedBlock& b, const Scaler& scaler, int bdShift, int32_t* __restrict r) {
  const bool dst = b.cu.intra() && b.cIdx == 0;
  std::array<std::array<Sum, N>, N> e;  // by column
  uint32_t columns = 0;
  for (const Coefficient& c : b.coefficients) {
    if ((columns >> c.x & 1) == 0) e[c.x].fill(0);
    columns |= 1U << c.x;
    const auto d = static_cast<Coeff>(scaler(c));
    const int16_t* basis = basis_function<N>(c.y, dst);
    for (int y = 0; y < N; ++y) e[c.x][y] += Sum{d} * basis[y];
  }

  std::array<std::array<Coeff, N>, N> g;
  std::array<const int16_t*, N> bases;
  int count = 0;
  for (; columns != 0; columns &= columns - 1, ++count) {
    const int x = std::countr_zero(columns);
    bases[count] = basis_function<N>(x, dst);
    for (int y = 0; y < N; ++y)
      g[count][y] =
          static_cast<Coeff>(scaler.clip<"a value between the two transforms">((e[x][y] + 64) >> 7));
  }

  for (int y = 0; y < N; ++y, r += N) {
    std::array<Sum, N> row;
    row.fill(Sum{1} << (bdShift - 1));
    for (int column = 0; column < count; ++column)
      for (int x = 0; x < N; ++x) row[x] += Sum{g[column][y]} * bases[column][x];
    for (int x = 0; x < N; ++x) r[x] = static_cast<int32_t>(row[x] >> bdShift);
  }
}

// 8.6.5
void accumulate(bool vertical, int nTbS, Residual& r) {
  for (int y = vertical; y < nTbS; ++y)
    for (int x = !vertical; x < nTbS; ++x) r[y * nTbS + x] += r[y * nTbS + x - (vertical ? nTbS : 1)];
}

void untransformed(const Sps& sps, const CodedBlock& b, const Scaler& scaler, int bdShift, Residual& r) {
  const int nTbS = 1 << b.log2_size;
  const bool rotateCoeffs = sps.range.transform_skip_rotation_enabled_flag && nTbS == 4 && b.cu.intra();
  const int tsShift = 5 + b.log2_size;
  std::fill_n(r.begin(), nTbS * nTbS, 0);
  for (const Coefficient& c : b.coefficients) {
    const int place = c.y * nTbS + c.x;
    const int64_t skipped = ((int64_t{scaler(c)} << tsShift) + (1 << (bdShift - 1))) >> bdShift;
    r[rotateCoeffs ? 15 - place : place] =
        b.cu.cu_transquant_bypass_flag ? c.level : static_cast<int32_t>(skipped);
  }
  if (b.flags.explicit_rdpcm_flag) return accumulate(b.flags.explicit_rdpcm_dir_flag, nTbS, r);
  if (b.cu.intra() && sps.range.implicit_rdpcm_enabled_flag &&
      (b.predModeIntra == kIntraHorizontal || b.predModeIntra == kIntraVertical))
    accumulate(b.predModeIntra == kIntraVertical, nTbS, r);
}

}  // namespace

void decode_residual(const SliceContext& s, const CodedBlock& block, Residual& r) {
  const Scaler scaler(s, block);
  const int bdShift =
      std::max(20 - s.sps.BitDepth(block.cIdx), s.sps.range.extended_precision_processing_flag ? 11 : 0);
  if (block.cu.cu_transquant_bypass_flag || block.flags.transform_skip_flag)
    return untransformed(s.sps, block, scaler, bdShift, r);
  with_block_size(1 << block.log2_size, [&](auto size) {
    if (s.sps.log2TransformRange(block.cIdx) == 15)
      inverse_transform<size, int16_t, int32_t>(block, scaler, bdShift, r.data());
    else
      inverse_transform<size, int32_t, int64_t>(block, scaler, bdShift, r.data());
  });
}

void predict_across_components(const SliceContext& s, int ResScaleVal, int nTbS, const Residual& rY,
                               Residual& r) {
  const Sps& sps = s.sps;
  const Range luma = signed_range(sps.log2TransformRange(0) + 1);
  const Range chroma = signed_range(sps.log2TransformRange(1) + 1);
  bool in_range = true;
  for (int i = 0; i < nTbS * nTbS; ++i) {
    in_range = in_range && luma.contains(rY[i]) && chroma.contains(r[i]);
    r[i] +=
        static_cast<int32_t>((ResScaleVal * ((int64_t{rY[i]} << sps.BitDepth(1)) >> sps.BitDepth(0))) >> 3);
  }
  // HM's encoder oversteps this at 16 bits, and the result is still well defined.
  if (!in_range)
    s.diagnostics.lapse("8.6.6", "a residual for cross-component prediction is outside CoeffMin..CoeffMax");
}

void add_residual(Picture& picture, int cIdx, const Rect& block, const Residual& r) {
  const int most = (1 << picture.format().bit_depth(cIdx)) - 1;
  with_sample_type(picture.format(), [&]<class Sample>(Sample) {
    const Plane<Sample> to = picture.plane<Sample>(cIdx).window(block);
    with_block_size(block.width, [&](auto size) {
      for (int y = 0; y < size; ++y) {
        Sample* __restrict row = to.row(y);
        for (int x = 0; x < size; ++x)
          row[x] = static_cast<Sample>(
              probe::clip_sample<probe::kHevc, "prediction plus residual">(row[x] + r[y * size + x], most));
      }
    });
  });
}

}  // namespace bitexact::hevc
