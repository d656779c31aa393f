// The samples across an edge, for the deblocking filters. A lane has one line, and each 128-bit block of a
// vector has a stretch of an edge of its own.

namespace bitexact::HWY_NAMESPACE {

using Full = Words<kLanes>;
inline constexpr int kStretches = kLanes / 8;

// A vector of the 128-bit blocks `block(0)` and, if it has another, `block(1)`.
template <class D, class Block>
HWY_INLINE Vec<D> from_blocks(D d, Block block) {
  if constexpr (kLanesOf<D> == 16)
    return Combine(d, block(1), block(0));
  else
    return block(0);
}

// Runs of up to eight samples that lie apart, one for each block.
template <class Sample>
struct Runs {
  HWY_INLINE auto load_narrow(ptrdiff_t offset) const {
    using Narrow = hn::Rebind<std::remove_const_t<Sample>, Full>;
    return from_blocks(Narrow(), [&](int i) HWY_ATTR {
      return LoadU(hn::FixedTag<hn::TFromD<Narrow>, 8>(), first[i] + offset);
    });
  }
  HWY_INLINE Vec<Full> load(ptrdiff_t offset) const { return widened(Full(), load_narrow(offset)); }

  template <class V>
  HWY_INLINE void store(V samples, int count, ptrdiff_t offset) const {
    if constexpr (kLanesOf<hn::DFromV<V>> == 16) {
      const hn::Half<hn::DFromV<V>> half;
      store_first(LowerHalf(half, samples), count, first[0] + offset);
      store_first(UpperHalf(half, samples), count, first[1] + offset);
    } else {
      store_first(samples, count, first[0] + offset);
    }
  }

  std::array<Sample*, 2> first;
};

// `Lines` is the length of a stretch, and `Depth` how many samples are read on each side.
template <class Sample, bool Vertical, int Lines, int Depth>
class EdgeSamples {
 public:
  HWY_INLINE EdgeSamples(const Runs<Sample>& q0, ptrdiff_t stride) : q0_(q0), stride_(stride) {
    for (int i = 0; i < 8; ++i) {
      if (Vertical)
        values_[i] = i < Lines ? q0.load(i * stride - 4) : Zero(Full());
      else
        values_[i] = i >= 4 - Depth && i < 4 + Depth ? q0.load((i - 4) * stride) : Zero(Full());
    }
    if (Vertical) transpose(values_);
  }

  HWY_INLINE Vec<Full>& p(int i) { return values_[3 - i]; }
  HWY_INLINE Vec<Full>& q(int i) { return values_[4 + i]; }

  // Clips and stores `Changed` samples on each side.
  template <int Changed>
  HWY_INLINE void store(int bit_depth) {
    const auto samples = [&](int i) HWY_ATTR { return clipped<Sample>(Full(), values_[i], bit_depth); };
    if constexpr (!Vertical) {
      for (int i = -Changed; i < Changed; ++i) q0_.store(samples(4 + i), Lines, i * stride_);
    } else if constexpr (Changed > 2) {
      transpose(values_);
      for (int i = 0; i < Lines; ++i) q0_.store(samples(i), 8, i * stride_ - 4);
    } else {
      const hn::Rebind<Sample, Full> d;
      HWY_ALIGN std::array<Sample, 2 * Changed * kLanes> lines;
      if constexpr (Changed == 2)
        StoreInterleaved4(samples(2), samples(3), samples(4), samples(5), d, lines.data());
      else
        StoreInterleaved2(samples(3), samples(4), d, lines.data());
      for (int stretch = 0; stretch < kStretches; ++stretch)
        for (int i = 0; i < Lines; ++i)
          std::memcpy(q0_.first[stretch] + i * stride_ - Changed, &lines[2 * Changed * (8 * stretch + i)],
                      2 * Changed * sizeof(Sample));
    }
  }

 private:
  Runs<Sample> q0_;
  ptrdiff_t stride_;
  std::array<Vec<Full>, 8> values_;
};

HWY_INLINE Vec<Full> distance(Vec<Full> a, Vec<Full> b) { return Abs(a - b); }

// The change of p0 in H.264's weak filter and in HEVC's chroma filter, before it is limited.
template <class Edge>
HWY_INLINE Vec<Full> step_across(Edge& e) {
  return rounded(hn::ShiftLeft<2>(e.q(0) - e.p(0)) + e.p(1) - e.q(1), 3);
}

// The three values of the strong luma filter, which is the same in both standards. `a` leads away from the
// edge, and b0 and b1 lie on its other side.
HWY_INLINE std::array<Vec<Full>, 3> strongly_filtered(const std::array<Vec<Full>, 4>& a, Vec<Full> b0,
                                                      Vec<Full> b1) {
  const Vec<Full> inner = a[1] + a[0] + b0;
  const Vec<Full> outer = a[3] + a[2];
  return {rounded(a[2] + inner + inner + b1, 3), rounded(a[2] + inner, 2),
          rounded(outer + outer + a[2] + inner, 3)};
}

}  // namespace bitexact::HWY_NAMESPACE
