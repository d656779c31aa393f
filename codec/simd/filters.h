// The interpolation filters of both standards, on a strip of a block. They read whole vectors, and so up to
// 16 samples past the end of a row. Each result is (sum >> shift) - bias, which must fit 16 bits; the shift
// is 0 for 8-bit samples.

namespace bitexact::HWY_NAMESPACE {

// The next blocks will most likely want what lies to the right, and rows are too many for the processor to
// follow.
HWY_INLINE void prefetch_right_of(const void* samples) {
  __builtin_prefetch(static_cast<const char*>(samples) + 96);
}

// As pair_products, of unsigned and signed bytes. Highway has this only from version 1.0.5 on.
template <class D>
HWY_INLINE Vec<D> byte_pair_products(D d, Vec<D> samples, Vec<D> by) {
#if HWY_ARCH_X86
  if constexpr (kLanesOf<D> == 16)
    return BitCast(d, Vec<D>{_mm256_maddubs_epi16(samples.raw, by.raw)});
  else
    return BitCast(d, Vec<D>{_mm_maddubs_epi16(samples.raw, by.raw)});
#else
  const Vec<D> low = splat(d, 255);
  return And(samples, low) * hn::ShiftRight<8>(hn::ShiftLeft<8>(by)) +
         And(hn::ShiftRight<8>(samples), low) * hn::ShiftRight<8>(by);
#endif
}

// The taps in pairs, for samples of type T.
template <class T, class D, size_t Taps>
HWY_INLINE std::array<Vec<D>, Taps / 2> tap_pairs(D d, const std::array<int16_t, Taps>& taps) {
  std::array<Vec<D>, Taps / 2> pairs;
  for (size_t k = 0; k < Taps / 2; ++k)
    pairs[k] = sizeof(T) == 1 ? splat(d, (taps[2 * k] & 255) | taps[2 * k + 1] << 8)
                              : factors(d, taps[2 * k], taps[2 * k + 1]);
  return pairs;
}

// Byte 2i is i + 2k, and the next is one more: the samples under taps 2k and 2k + 1.
alignas(16) inline constexpr auto kUnderTaps = table_of<uint8_t, 64>([](int i) {
  return i % 16 / 2 + i % 2 + i / 16 * 2;
});

template <class Sample, class D, size_t Taps>
class RowFilter {
 public:
  HWY_INLINE RowFilter(const std::array<int16_t, Taps>& taps, int shift)
      : taps_(tap_pairs<Sample>(D(), taps)), shift_(shift) {}

  // The lowest 16 bits of sum >> shift. `from` is under the first tap.
  HWY_INLINE Vec<D> operator()(const Sample* from) const {
    const D d;
    prefetch_right_of(from);
    if constexpr (sizeof(Sample) == 1) {
      const hn::Repartition<uint8_t, D> bytes;
      const auto line = load_blocks(bytes, from);
      Vec<D> sum = Zero(d);
      for (size_t k = 0; k < Taps / 2; ++k)
        sum += byte_pair_products(
            d, BitCast(d, TableLookupBytes(line, LoadDup128(bytes, &kUnderTaps[16 * k]))), taps_[k]);
      return sum;
    } else {
      Sums<D> sums = sums_from(d, 0);  // of the even and of the odd columns
      for (size_t k = 0; k < Taps / 2; ++k)
        sums.add({load_samples(d, from + 2 * k), load_samples(d, from + 2 * k + 1)}, taps_[k]);
      return OddEven(BitCast(d, ShiftLeftSame(sums.upper, 16 - shift_)),
                     BitCast(d, ShiftRightSame(sums.lower, shift_)));
    }
  }

 private:
  // Each 128-bit block gets the samples for its eight columns.
  template <class Bytes>
  static HWY_INLINE Vec<Bytes> load_blocks(Bytes bytes, const uint8_t* from) {
    if constexpr (kLanesOf<D> == 16)
      return Combine(bytes, LoadU(hn::Half<Bytes>(), from + 8), LoadU(hn::Half<Bytes>(), from));
    else
      return LoadU(bytes, from);
  }

  std::array<Vec<D>, Taps / 2> taps_;
  int shift_;
};

// Calls `use(y, pairs)` for each row, where pairs[2k] is `join` of the two rows under taps 2k and 2k + 1.
template <size_t Taps, class Row, class Join, class Use>
HWY_INLINE void slide_down(int height, Row row, Join join, Use use) {
  constexpr int kHighest = 64;
  auto above = row(0);
  std::array<decltype(join(above, above)), kHighest + Taps> pairs;
  const auto take = [&](int y) HWY_ATTR __attribute__((always_inline)) {
    const auto below = row(y + 1);
    pairs[y] = join(above, below);
    above = below;
  };
  for (int y = 0; y < int{Taps} - 2; ++y) take(y);
  for (int y = 0; y < height; ++y) {
    take(y + int{Taps} - 2);
    use(y, &pairs[y]);
  }
}

// Filters down the values `row(y)`, where row 0 is under the first tap, and calls `use(y, result)`.
template <class D, size_t Taps, class Row, class Use>
HWY_INLINE void filter_values_down(D d, Row row, int height, const std::array<int16_t, Taps>& taps, int shift,
                                   int start, Use use) {
  const auto by = tap_pairs<int16_t>(d, taps);
  slide_down<Taps>(
      height, row, [&](Vec<D> a, Vec<D> b) HWY_ATTR { return zipped(d, a, b); },
      [&](int y, const Zipped<D>* pairs) HWY_ATTR {
        Sums<D> sums = sums_from(d, start);
        for (size_t k = 0; k < Taps / 2; ++k) sums.add(pairs[2 * k], by[k]);
        use(y, sums.shifted(shift));
      });
}

// The same for samples. `from` is under the first tap.
template <class D, class Sample, size_t Taps, class Use>
HWY_INLINE void filter_samples_down(D d, const Sample* from, ptrdiff_t stride, int height,
                                    const std::array<int16_t, Taps>& taps, int shift, int bias, Use use) {
  const auto row = [&](int y) HWY_ATTR {
    prefetch_right_of(from + y * stride);
    return load_samples(d, from + y * stride);
  };
  if constexpr (sizeof(Sample) == 1) {
    const auto by = tap_pairs<Sample>(d, taps);
    slide_down<Taps>(
        height, row, [](Vec<D> a, Vec<D> b) HWY_ATTR { return Or(a, hn::ShiftLeft<8>(b)); },
        [&](int y, const Vec<D>* pairs) HWY_ATTR {
          Vec<D> sum = splat(d, -bias);
          for (size_t k = 0; k < Taps / 2; ++k) sum += byte_pair_products(d, pairs[2 * k], by[k]);
          use(y, sum);
        });
  } else {
    filter_values_down(d, row, height, taps, shift, -bias << shift, use);
  }
}

// Gives `to` the rounded mean of two blocks, which may be the same. With `blend`, it is then averaged with
// what `to` holds.
template <class Sample>
HWY_INLINE void store_mean(const Sample* a, ptrdiff_t a_stride, const Sample* b, ptrdiff_t b_stride,
                           bool blend, const Plane<Sample> to) {
  const auto strip = [&](auto d, int x, int count) HWY_ATTR __attribute__((always_inline)) {
    for (int y = 0; y < to.height; ++y) {
      for (const Sample* row : {a + y * a_stride, b + y * b_stride, static_cast<const Sample*>(to.row(y))})
        prefetch_right_of(row + x);
      auto mean = AverageRound(load_narrow(d, a + y * a_stride + x), load_narrow(d, b + y * b_stride + x));
      if (blend) mean = AverageRound(mean, load_narrow(d, &to.at(x, y)));
      store_first(mean, count, &to.at(x, y));
    }
  };
  const hn::ScalableTag<Sample> whole;  // as no sample is widened
  if (to.width % kLanesOf<decltype(whole)> != 0) return for_each_strip(to.width, strip);
  for (int x = 0; x < to.width; x += kLanesOf<decltype(whole)>) strip(whole, x, kLanesOf<decltype(whole)>);
}

}  // namespace bitexact::HWY_NAMESPACE
