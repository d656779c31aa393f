// Samples in the 16-bit lanes of a vector, where nearly all kernels work on them.
//
// Like every header of SIMD code, this one has no guard: kernels_simd.cpp includes it once for each target.

namespace bitexact::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using hn::Vec;

inline constexpr int kLanes = HWY_LANES(int16_t);  // 8 or 16

template <int N>
using Words = hn::FixedTag<int16_t, N>;
// For a row of a block of side N. A narrow block wastes lanes.
template <int N>
using WordsFor = Words<std::clamp(N, 8, kLanes)>;
template <class D>
inline constexpr int kLanesOf = hn::MaxLanes(D());
template <class Sample, class D>
using Samples = Vec<hn::Rebind<Sample, D>>;

template <class D>
HWY_INLINE Vec<D> splat(D d, int value) {
  return Set(d, static_cast<hn::TFromD<D>>(value));
}

// Lane i has lane_of(i).
template <class T, int N, class LaneOf>
constexpr std::array<T, N> table_of(LaneOf lane_of) {
  std::array<T, N> table{};
  for (int i = 0; i < N; ++i) table[i] = static_cast<T>(lane_of(i));
  return table;
}

// Lane i of each 128-bit block takes the lane `from(i)` of that block.
template <auto from, class D>
HWY_INLINE Vec<D> rearranged(D d, Vec<D> v) {
  alignas(16) static constexpr auto kBytes =
      table_of<int16_t, 8>([](int i) { return 0x0100 + 0x0202 * from(i); });
  return TableLookupBytes(v, LoadDup128(d, kBytes.data()));
}

template <class Sample, class D>
HWY_INLINE Samples<Sample, D> load_narrow(D /*d*/, const Sample* from) {
  return LoadU(hn::Rebind<Sample, D>(), from);
}

template <class D, class V>
HWY_INLINE Vec<D> widened(D d, V samples) {
  if constexpr (sizeof(hn::TFromV<V>) == 1)
    return PromoteTo(d, samples);
  else
    return BitCast(d, samples);
}

template <class Sample, class D>
HWY_INLINE Vec<D> load_samples(D d, const Sample* from) {
  return widened(d, load_narrow(d, from));
}

// Loads no more than N samples. A wider load would wait for the stores that have just written them.
template <int N, class Sample, class D>
HWY_INLINE Vec<D> load_first(D d, const Sample* from) {
  if constexpr (N < kLanesOf<D>)
    return ZeroExtendVector(d, load_first<N>(hn::Half<D>(), from));
  else
    return load_samples(d, from);
}

// Clip1
template <class Sample, class D>
HWY_INLINE Samples<Sample, D> clipped(D d, Vec<D> v, int bit_depth) {
  if constexpr (sizeof(Sample) == 1)
    return DemoteTo(hn::Rebind<Sample, D>(), v);
  else
    return BitCast(hn::Rebind<Sample, D>(), Clamp(v, Zero(d), splat(d, (1 << bit_depth) - 1)));
}

// Stores no more than `count` samples, an even number: those after them may be another block's.
template <class V, class Sample>
HWY_INLINE void store_first(V samples, int count, Sample* to) {
  const hn::DFromV<V> d;
  constexpr int kCount = kLanesOf<hn::DFromV<V>>;
  if (count >= kCount) return StoreU(samples, d, to);
  if constexpr (kCount > 2) {
    const hn::Half<hn::DFromV<V>> half;
    if (count < kCount / 2) return store_first(LowerHalf(half, samples), count, to);
    StoreU(LowerHalf(half, samples), half, to);
    if (count > kCount / 2) store_first(UpperHalf(half, samples), count - kCount / 2, to + kCount / 2);
  }
}

// Calls `visit(d, x, count)` for strips of a block, each `count` columns from x on.
template <class Visit>
HWY_INLINE void for_each_strip(int width, Visit visit) {
  int x = 0;
  if constexpr (kLanes > 8)
    for (; x + kLanes <= width; x += kLanes) visit(Words<kLanes>(), x, kLanes);
  for (; x < width; x += 8) visit(Words<8>(), x, width - x);
}

// (v + (1 << (shift - 1))) >> shift, which cannot overflow.
template <class V>
HWY_INLINE V rounded(V v, int shift) {
  return MulFixedPoint15(v, splat(hn::DFromV<V>(), 1 << (15 - shift)));
}

// Clip3(-limit, limit, v)
template <class V>
HWY_INLINE V within(V limit, V v) {
  return Clamp(v, Neg(limit), limit);
}

// Two vectors with their lanes side by side, for sums of products that need 32 bits.
template <class D>
struct Zipped {
  Vec<D> lower;
  Vec<D> upper;
};

template <class D>
HWY_INLINE Zipped<D> zipped(D d, Vec<D> a, Vec<D> b) {
  return {InterleaveLower(d, a, b), InterleaveUpper(d, a, b)};
}

// The factors for the two sides of a Zipped.
template <class D>
HWY_INLINE Vec<D> factors(D d, int first, int second) {
  return BitCast(d, splat(hn::RepartitionToWide<D>(), (first & 0xffff) | second << 16));
}

// The sum of the products of each even lane and the one after it.
template <class D>
HWY_INLINE Vec<hn::RepartitionToWide<D>> pair_products(D /*d*/, Vec<D> a, Vec<D> b) {
  const hn::RepartitionToWide<D> wide;
  auto rest = Zero(wide);
  const auto sums = ReorderWidenMulAccumulate(wide, a, b, Zero(wide), rest);
  return RearrangeToOddPlusEven(sums, rest);
}

// A 32-bit sum for each 16-bit lane.
template <class D>
struct Sums {
  HWY_INLINE void add(const Zipped<D>& values, Vec<D> by) {
    lower += pair_products(D(), values.lower, by);
    upper += pair_products(D(), values.upper, by);
  }
  // Saturates.
  HWY_INLINE Vec<D> shifted(int shift) const {
    return ReorderDemote2To(D(), ShiftRightSame(lower, shift), ShiftRightSame(upper, shift));
  }

  Vec<hn::RepartitionToWide<D>> lower;
  Vec<hn::RepartitionToWide<D>> upper;
};

template <class D>
HWY_INLINE Sums<D> sums_from(D /*d*/, int start) {
  return {Set(hn::RepartitionToWide<D>(), start), Set(hn::RepartitionToWide<D>(), start)};
}

// (w0 * a + w1 * b + offset) >> shift, where `by` has the factors w0 and w1.
template <class D>
HWY_INLINE Vec<D> weighted_sum(D d, Vec<D> a, Vec<D> b, Vec<D> by, int offset, int shift) {
  Sums<D> sums = sums_from(d, offset);
  sums.add(zipped(d, a, b), by);
  return sums.shifted(shift);
}

// Transposes the square that N vectors of N lanes have in each of their 128-bit blocks.
template <class V, size_t N>
HWY_INLINE void transpose(std::array<V, N>& rows) {
  const hn::DFromV<V> d;
  for (size_t round = 1; round < N; round *= 2) {
    const std::array<V, N> before = rows;
    for (size_t i = 0; i < N / 2; ++i) {
      rows[2 * i] = InterleaveLower(d, before[i], before[i + N / 2]);
      rows[2 * i + 1] = InterleaveUpper(d, before[i], before[i + N / 2]);
    }
  }
}

}  // namespace bitexact::HWY_NAMESPACE
