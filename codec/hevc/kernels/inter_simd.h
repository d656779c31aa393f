// The twins of inter.h. Up to 12 bits, a predicted sample less its bias fits 16 bits.

template <class D>
using PredictedStrip = std::array<Vec<D>, kMaxBlock>;

// 8.5.3.3.3, for the strip at column x
template <size_t Taps, class D, class Sample>
HWY_NOINLINE void interpolate(D d, const Reference<Sample>& from, int x, int height, int bitDepth,
                              Vec<D>* __restrict to) {
  constexpr int kBefore = Taps / 2 - 1;
  const int shift1 = sizeof(Sample) == 1 ? 0 : bitDepth - 8;
  const Sample* const first = from.samples + x;
  const ptrdiff_t stride = from.stride;
  const Vec<D> bias = splat(d, kPredictionBias);
  const auto keep = [to](int y, Vec<D> row) HWY_ATTR { to[y] = row; };
  if (from.xFrac != 0) {
    const RowFilter<Sample, D, Taps> across(kFilters<Taps>[from.xFrac], shift1);
    if (from.yFrac != 0)
      return filter_values_down(
          d, [&](int y) HWY_ATTR { return across(first + (y - kBefore) * stride - kBefore); }, height,
          kFilters<Taps>[from.yFrac], 6, -kPredictionBias << 6, keep);
    for (int y = 0; y < height; ++y) to[y] = across(first + y * stride - kBefore) - bias;
  } else if (from.yFrac != 0) {
    filter_samples_down(d, first - kBefore * stride, stride, height, kFilters<Taps>[from.yFrac], shift1,
                        kPredictionBias, keep);
  } else {
    for (int y = 0; y < height; ++y) {
      prefetch_right_of(first + y * stride);
      to[y] = ShiftLeftSame(load_samples(d, first + y * stride), 6 - shift1) - bias;
    }
  }
}

template <size_t Taps, class Sample>
void predict_inter(const Plane<Sample>& block, std::span<const Reference<Sample>> from,
                   const Weighting* weights, int bitDepth) {
  const Plane<Sample> to = block;
  const Reference<Sample>& first = from.front();
  const Reference<Sample>& second = from.back();
  if (weights == nullptr && !first.has_fraction() && !second.has_fraction())
    return store_mean(first.samples, first.stride, second.samples, second.stride, false, to);
  const int shift = sizeof(Sample) == 1 ? 6 : prediction_shift(bitDepth);
  for_each_strip(
      to.width, [&]<class D>(D d, int x, int count) HWY_ATTR __attribute__((always_inline)) {
        std::array<PredictedStrip<D>, 2> predicted;
        for (size_t i = 0; i < from.size(); ++i)
          interpolate<Taps>(d, from[i], x, to.height, bitDepth, predicted[i].data());
        const Vec<D>* const a = predicted[0].data();
        const Vec<D>* const b = predicted[from.size() - 1].data();
        const auto store = [&](int y, Vec<D> row) HWY_ATTR __attribute__((always_inline)) {
          prefetch_right_of(&to.at(x, y));
          store_first(clipped<Sample>(d, row, bitDepth), count, &to.at(x, y));
        };
        if (weights == nullptr) {
          // One prediction counts twice. A sum that saturates would be clipped anyway.
          const Vec<D> bias = splat(d, kPredictionBias >> shift);
          for (int y = 0; y < to.height; ++y) store(y, rounded(SaturatedAdd(a[y], b[y]), shift + 1) + bias);
          return;
        }
        const Weighting w = *weights;
        const int offset = w.offset + (w.w0 + w.w1) * kPredictionBias;
        for (int y = 0; y < to.height; ++y)
          store(y, weighted_sum(d, a[y], b[y], factors(d, w.w0, w.w1), offset, w.shift));
      });
}
