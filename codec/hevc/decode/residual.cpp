#include "codec/hevc/decode/residual.h"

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
    return clip_coefficient<"a scaled coefficient">(
        (c.level * m * scale_ + (int64_t{1} << (bdShift_ - 1))) >> bdShift_, coeffMax_);
  }

  int coeffMax() const { return coeffMax_; }

 private:
  const ScalingMatrix* matrix_ = nullptr;
  int64_t scale_;
  int bdShift_;
  int coeffMax_;
};

class ScaledBlock {
 public:
  ScaledBlock(const CodedBlock& block, const Scaler& scaler) : count_(block.coefficients.size()) {
    ScaledCoefficient* next = all_.data();
    for (const Coefficient& c : block.coefficients) *next++ = {c.x, c.y, scaler(c)};
  }
  std::span<const ScaledCoefficient> coefficients() const { return {all_.data(), count_}; }

 private:
  size_t count_;
  std::array<ScaledCoefficient, 32 * 32> all_;
};

bool is_transformed(const CodedBlock& b) {
  return !b.cu.cu_transquant_bypass_flag && !b.flags.transform_skip_flag;
}
// 8.6.4.2: trType is 1 for such a block of 4x4.
bool may_use_dst(const CodedBlock& b) { return b.cu.intra() && b.cIdx == 0; }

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
  if (!is_transformed(block)) return untransformed(s.sps, block, scaler, bdShift, r);
  plain::inverse_transform(ScaledBlock(block, scaler).coefficients(), 1 << block.log2_size,
                           may_use_dst(block), scaler.coeffMax(), bdShift, r);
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
  with_sample_type(picture.format(), [&]<class Sample>(Sample) {
    plain::add_residual(r, picture.format().bit_depth(cIdx), picture.plane<Sample>(cIdx).window(block));
  });
}

void add_coded_block(const SliceContext& s, const CodedBlock& block, const Rect& area) {
  Picture& picture = s.picture.samples();
  if (!is_transformed(block) || s.sps.range.extended_precision_processing_flag) {
    Residual r;
    decode_residual(s, block, r);
    return add_residual(picture, block.cIdx, area, r);
  }
  const ScaledBlock d(block, Scaler(s, block));
  with_sample_type(picture.format(), [&]<class Sample>(Sample) {
    s.picture.kernels->of<Sample>().transform_and_add(d.coefficients(), may_use_dst(block),
                                                      s.sps.BitDepth(block.cIdx),
                                                      picture.plane<Sample>(block.cIdx).window(area));
  });
}

}  // namespace bitexact::hevc
