// The twin of transform.h. Both stages multiply by the matrix, two frequencies at a time.

// Where a place of a block of side N lies in the 32-bit lanes of its Sums or Zipped, one after the other.
template <int N>
constexpr int zipped_place(int place) {
  return kLanesOf<WordsFor<N>> == 16 ? (place & ~12) | (place & 4) << 1 | (place & 8) >> 1 : place;
}

// For each pair of frequencies, their two basis functions as a row of Zipped.
template <int N, bool dst>
HWY_ALIGN constexpr auto kZippedBases = [] {
  std::array<std::array<int16_t, 2 * std::max(N, 8)>, N / 2> bases{};
  for (int frequency = 0; frequency < N; ++frequency)
    for (int place = 0; place < N; ++place)
      bases[frequency / 2][2 * zipped_place<N>(place) + frequency % 2] =
          dst ? kDstMatrix[frequency % 4][place % 4] : kDctMatrix[frequency * (32 / N)][place];
  return bases;
}();

template <int N, class Sample>
void transform_block(std::span<const ScaledCoefficient> coefficients, bool dst, int bitDepth,
                     const Plane<Sample> to) {
  using D = WordsFor<N>;
  const D d;
  constexpr int kWidth = kLanesOf<D>;
  constexpr int kStrips = std::max(N / kWidth, 1);
  const auto& bases = N == 4 && dst ? kZippedBases<N, N == 4> : kZippedBases<N, false>;
  const auto basis = [&](int pair, int strip) HWY_ATTR {
    const int16_t* first = &bases[pair][2 * kWidth * strip];
    return Zipped<D>{Load(d, first), Load(d, first + kWidth)};
  };

  int pairs = N / 2;  // of columns that may have a coefficient
  if constexpr (N > 8) {
    pairs = 0;
    for (const ScaledCoefficient& c : coefficients) pairs = std::max(pairs, c.x / 2 + 1);
  }
  std::array<std::array<Sums<D>, kStrips>, N> e;  // by column
  for (int x = 0; x < 2 * pairs; ++x)
    for (Sums<D>& sums : e[x]) sums = sums_from(d, 64);
  for (const ScaledCoefficient& c : coefficients) {
    const Vec<D> by = BitCast(d, splat(hn::RepartitionToWide<D>(), (c.d & 0xffff) << (c.y % 2 * 16)));
    for (int strip = 0; strip < kStrips; ++strip) e[c.x][strip].add(basis(c.y / 2, strip), by);
  }

  HWY_ALIGN std::array<std::array<int32_t, kStrips * kWidth>, N / 2> g;  // each entry has two columns
  const hn::RepartitionToWide<D> wide;
  for (int pair = 0; pair < pairs; ++pair) {
    for (int strip = 0; strip < kStrips; ++strip) {
      const Zipped<D> both = zipped(d, e[2 * pair][strip].shifted(7), e[2 * pair + 1][strip].shifted(7));
      Store(BitCast(wide, both.lower), wide, &g[pair][strip * kWidth]);
      Store(BitCast(wide, both.upper), wide, &g[pair][strip * kWidth + kWidth / 2]);
    }
  }

  const int bdShift = sizeof(Sample) == 1 ? 12 : 20 - bitDepth;
  for (int y = 0; y < N; ++y) {
    std::array<Sums<D>, kStrips> row;
    for (Sums<D>& sums : row) sums = sums_from(d, 1 << (bdShift - 1));
    for (int pair = 0; pair < pairs; ++pair)
      for (int strip = 0; strip < kStrips; ++strip)
        row[strip].add(basis(pair, strip), BitCast(d, Set(wide, g[pair][zipped_place<N>(y)])));
    for (int strip = 0; strip < kStrips; ++strip) {
      Sample* samples = &to.at(strip * kWidth, y);
      const Vec<D> sum = SaturatedAdd(load_first<N>(d, samples), row[strip].shifted(bdShift));
      store_first(clipped<Sample>(d, sum, bitDepth), N, samples);
    }
  }
}

template <class Sample>
void transform_and_add(std::span<const ScaledCoefficient> d, bool dst, int bitDepth,
                       const Plane<Sample>& to) {
  with_block_size(to.width, [&](auto size) HWY_ATTR { transform_block<size>(d, dst, bitDepth, to); });
}
