// The twin of sides.h. A vector has one side of an 8x8 block, or both of a 4x4 block.

using Line = Vec<Words<8>>;

// The samples that lie before, next to and after each of the block's.
using Taps = std::array<Line, 3>;

// Each filter with its near and far taps side by side.
alignas(16) inline constexpr auto kPairedFilters = table_of<int16_t, 25 * 8>([](int i) {
  return i % 8 < 6 ? kExtrapolationFilters[i / 8][i % 8 / 2 + 3 * (i % 2)] : 0;
});

// Of the edges between taps k and k + 1.
HWY_INLINE Line edge_classes(const Taps& near, const Taps& far, int k, int bit_depth) {
  const Words<8> d;
  const Line rising = near[k + 1] - far[k];
  const Line falling = far[k + 1] - near[k];
  const Line along = Abs(rising + falling);
  const Line across = Abs(rising - falling);
  Line classes = IfThenElse(Abs(rising) > Abs(falling), splat(d, 2), splat(d, 4));
  classes = IfThenElse(along > hn::ShiftLeft<2>(across), splat(d, 3), classes);
  classes = IfThenElse(across > hn::ShiftLeft<2>(along), splat(d, 1), classes);
  return IfThenZeroElse(along + across < splat(d, 16 << (bit_depth - 8)), classes);
}

HWY_INLINE Line extrapolated(const Taps& near, const Taps& far, int bit_depth) {
  const Words<8> d;
  const hn::RepartitionToWide<Words<8>> pairs;
  alignas(16) int16_t starts[8];
  Store(edge_classes(near, far, 0, bit_depth) * splat(d, 8) +
            edge_classes(near, far, 1, bit_depth) * splat(d, 40),
        d, starts);
  std::array<std::array<Vec<decltype(pairs)>, 4>, 2> filters;
  for (int i = 0; i < 8; ++i) filters[i / 4][i % 4] = BitCast(pairs, Load(d, &kPairedFilters[starts[i]]));
  for (auto& half : filters) transpose(half);
  Sums<Words<8>> sums = sums_from(d, 128);
  for (int k = 0; k < 3; ++k) {
    const Zipped<Words<8>> samples = zipped(d, near[k], far[k]);
    sums.lower += pair_products(d, samples.lower, BitCast(d, filters[0][k]));
    sums.upper += pair_products(d, samples.upper, BitCast(d, filters[1][k]));
  }
  return Clamp(sums.shifted(8), Zero(d), splat(d, (1 << bit_depth) - 1));
}

// `first` is what comes before each side's samples.
template <int N>
HWY_INLINE Taps taps_of(Line line, Line first) {
  const Words<8> d;
  const auto starts = (Iota(d, 0) & splat(d, N - 1)) == Zero(d);
  return {IfThenElse(starts, first, hn::ShiftLeftLanes<1>(d, line)), line,
          rearranged<[](int i) { return i % N == N - 1 ? i : i + 1; }>(d, line)};
}

template <int N, class Sample>
HWY_INLINE void find_gaps_of(const Plane<Sample> block, int bit_depth, int16_t* gaps) {
  const Words<8> d;
  // Of each side: the far line, the near one, and the block's first.
  std::array<Line, 3> top;
  for (int i = 0; i < 3; ++i) top[i] = load_first<N>(d, &block.at(0, i - 2));
  std::array<Line, 8> left;
  for (int y = 0; y < 8; ++y) left[y] = load_first<4>(d, &block.at(-2, y % N));
  transpose(left);
  const Line corner = splat(d, block.at(-1, -1));
  const Line top_corner = splat(d, block.at(-1, -2));
  const Line left_corner = splat(d, block.at(-2, -1));
  const auto store = [&](Line far, Line near, Line predicted, Line far_corner, int16_t* to) HWY_ATTR {
    StoreU(extrapolated(taps_of<N>(near, corner), taps_of<N>(far, far_corner), bit_depth) - predicted, d, to);
  };
  if constexpr (N == 8) {
    store(top[0], top[1], top[2], top_corner, gaps);
    store(left[0], left[1], left[2], left_corner, gaps + 8);
  } else {
    const auto both = [&](Line first, Line second) HWY_ATTR { return ConcatLowerLower(d, second, first); };
    store(both(top[0], left[0]), both(top[1], left[1]), both(top[2], left[2]), both(top_corner, left_corner),
          gaps);
  }
}

template <class Sample>
void find_gaps(const Plane<Sample>& block, SidesAvailable available, int bit_depth, int16_t* gaps) {
  if (!available.top || !available.left || !available.corner)
    return plain::find_gaps(block, available, bit_depth, gaps);
  block.width == 4 ? find_gaps_of<4>(block, bit_depth, gaps) : find_gaps_of<8>(block, bit_depth, gaps);
}
