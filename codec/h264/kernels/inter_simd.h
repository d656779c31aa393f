// The twins of inter.h.

// Less this, a sum of the 6-tap filter fits 16 bits up to a depth of 10.
template <class Sample>
inline constexpr int kSumBias = sizeof(Sample) == 1 ? 0 : 1 << 14;

// The samples b, h or j of Figure 8-4, 16 to a row.
template <class D, class Sample>
HWY_NOINLINE void half_samples(D d, const Sample* from, ptrdiff_t stride, HalfPlace place, int height,
                               int bit_depth, Sample* __restrict to) {
  constexpr int kBias = kSumBias<Sample>;
  const auto store = [&](int y, Vec<D> row) HWY_ATTR {
    store_first(clipped<Sample>(d, row, bit_depth), kLanesOf<D>, to + 16 * y);
  };
  const auto round_and_store = [&](int y, Vec<D> sum)
                                   HWY_ATTR { store(y, rounded(sum, 5) + splat(d, kBias >> 5)); };
  if (place.x != 1)
    return filter_samples_down(d, from - 2 * stride, stride, height, kSixTaps, 0, kBias, round_and_store);
  const RowFilter<Sample, D, 6> across(kSixTaps, 0);
  const auto b1 = [&](int y) HWY_ATTR { return across(from + y * stride - 2) - splat(d, kBias); };
  if (place.y == 1)
    return filter_values_down(
        d, [&](int y) HWY_ATTR { return b1(y - 2); }, height, kSixTaps, 10, 32 * kBias + 512, store);
  for (int y = 0; y < height; ++y) round_and_store(y, b1(y));
}

template <class Sample>
void interpolate_luma(const Plane<Sample>& to, const Sample* from, ptrdiff_t stride, int xFrac, int yFrac,
                      bool average, int bit_depth) {
  HWY_ALIGN Sample halves[2][16 * 16];
  const auto samples_at = [&](HalfPlace place, Sample * storage) HWY_ATTR __attribute__((always_inline)) {
    const Sample* first = from + place.y / 2 * stride + place.x / 2;
    if (place.x != 1 && place.y != 1) return std::pair{first, stride};
    for_each_strip(to.width, [&](auto d, int x, int /*count*/) HWY_ATTR {
      half_samples(d, first + x, stride, place, to.height, bit_depth, storage + x);
    });
    return std::pair<const Sample*, ptrdiff_t>{storage, 16};
  };
  const std::array<HalfPlace, 2> places = nearest_halves(xFrac, yFrac);
  const auto a = samples_at(places[0], halves[0]);
  const auto b = (xFrac | yFrac) % 2 == 0 ? a : samples_at(places[1], halves[1]);
  store_mean(a.first, a.second, b.first, b.second, average, to);
}

// Up to 10 bits, the sum fits an unsigned lane.
template <class Sample>
void interpolate_chroma(const BothChroma<Sample>& to, const BothChroma<const Sample>& from, int width,
                        int height, int xFrac, int yFrac, bool average) {
  const Full d;
  const hn::RebindToUnsigned<Full> unsigned_lanes;
  const ptrdiff_t from_stride = from.stride;
  const ptrdiff_t to_stride = to.stride;
  const Vec<Full> right = splat(d, xFrac);
  const Vec<Full> down = splat(d, yFrac);
  const auto mix = [](Vec<Full> a, Vec<Full> b, Vec<Full> eighths)
                       HWY_ATTR { return hn::ShiftLeft<3>(a) + (b - a) * eighths; };
  for (int iCbCr = 0; iCbCr < 2; iCbCr += kStretches) {
    const Runs<const Sample> in{{from.first[iCbCr], from.first[1]}};
    const Runs<Sample> out{{to.first[iCbCr], to.first[1]}};
    Vec<Full> above = mix(in.load(0), in.load(1), right);
    for (int y = 0; y < height; ++y) {
      const Vec<Full> below = mix(in.load((y + 1) * from_stride), in.load((y + 1) * from_stride + 1), right);
      const Vec<Full> sum = mix(std::exchange(above, below), below, down) + splat(d, 32);
      auto samples =
          clipped<Sample>(d, BitCast(d, hn::ShiftRight<6>(BitCast(unsigned_lanes, sum))), kDeepestSimd);
      if (average) samples = AverageRound(samples, out.load_narrow(y * to_stride));
      for (int i = 0; i < kStretches; ++i) {
        prefetch_right_of(in.first[i] + y * from_stride);
        prefetch_right_of(out.first[i] + y * to_stride);
      }
      out.store(samples, width, y * to_stride);
    }
  }
}

template <class Sample>
HWY_NOINLINE void weigh(const Plane<Sample> block, const Plane<const Sample> second, int w0, int w1,
                        int offset, int shift, int bit_depth) {
  for_each_strip(block.width, [&](auto d, int x, int count) HWY_ATTR {
    for (int y = 0; y < block.height; ++y) {
      const auto sum = weighted_sum(d, load_samples(d, &block.at(x, y)), load_samples(d, &second.at(x, y)),
                                    factors(d, w0, w1), offset, shift);
      store_first(clipped<Sample>(d, sum, bit_depth), count, &block.at(x, y));
    }
  });
}

template <class Sample>
void weight_one(const Plane<Sample>& block, const Weights& weights, int X, int bit_depth) {
  const auto& [logWD, w, o] = weights;
  weigh<Sample>(block, block, w[X], 0, ((2 * o[X] + 1) << logWD) >> 1, logWD, bit_depth);
}

template <class Sample>
void weight_two(const Plane<Sample>& block, const Plane<const Sample>& second, const Weights& weights,
                int bit_depth) {
  const auto& [logWD, w, o] = weights;
  weigh(block, second, w[0], w[1], ((o[0] + o[1] + 1) | 1) << logWD, logWD + 1, bit_depth);
}
