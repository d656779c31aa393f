// The twins of intra.h. Most rows of a block are a window on the filtered line of its neighbours.

template <int N, class Sample>
void predict_from_line(const Plane<Sample> block, IntraMode mode, const IntraBorder& border, int bit_depth) {
  const Words<8> d;
  using V = Vec<Words<8>>;
  Line<N> p(block, border);
  const auto from = [&](int i) HWY_ATTR { return LoadU(d, p.data(i)); };
  const auto two_taps = [&](int i) HWY_ATTR { return rounded(from(i) + from(i + 1), 1); };
  const auto three_taps = [&](int i) HWY_ATTR {
    return rounded(from(i - 1) + hn::ShiftLeft<1>(from(i)) + from(i + 1), 2);
  };
  if constexpr (N == 8) {
    p.smooth(border, [&]() HWY_ATTR {
      const std::array<V, 4> filtered{three_taps(-8), three_taps(0), three_taps(8), three_taps(16)};
      for (int i = 0; i < 4; ++i) StoreU(filtered[i], d, p.data(8 * i - 8));
    });
  }
  const auto fill = [&](auto row) HWY_ATTR __attribute__((always_inline)) {
    for (int y = 0; y < N; ++y) store_first(clipped<Sample>(d, row(y), kDeepestSimd), N, block.row(y));
  };
  HWY_ALIGN std::array<int16_t, 32> zigzag;  // two_taps and three_taps by turns
  switch (mode) {
    case IntraMode::vertical: return fill([&](int) HWY_ATTR { return from(1); });
    case IntraMode::horizontal: return fill([&](int y) HWY_ATTR { return splat(d, p[-1 - y]); });
    case IntraMode::diagonal_down_left: return fill([&](int y) HWY_ATTR { return three_taps(y + 2); });
    case IntraMode::diagonal_down_right: return fill([&](int y) HWY_ATTR { return three_taps(-y); });
    case IntraMode::vertical_right: {
      std::array<V, 2> rows{two_taps(0), three_taps(0)};
      return fill([&](int y) HWY_ATTR {
        if (y >= 2) rows[y % 2] = hn::CombineShiftRightLanes<7>(d, rows[y % 2], three_taps(-6 - y));
        return rows[y % 2];
      });
    }
    case IntraMode::horizontal_down:
      StoreInterleaved2(two_taps(-8), three_taps(-7), d, zigzag.data());
      Store(three_taps(1), d, &zigzag[16]);
      return fill([&](int y) HWY_ATTR { return LoadU(d, &zigzag[14 - 2 * y]); });
    case IntraMode::vertical_left:
      return fill([&](int y) HWY_ATTR { return y % 2 == 0 ? two_taps(y / 2 + 1) : three_taps(y / 2 + 2); });
    case IntraMode::horizontal_up:
      for (int i = 0; i < 2 * N; i += 8)
        StoreInterleaved2(Reverse(d, two_taps(-9 - i)), Reverse(d, three_taps(-9 - i)), d, &zigzag[2 * i]);
      return fill([&](int y) HWY_ATTR { return LoadU(d, &zigzag[2 * y]); });
    default: return fill([dc = splat(d, p.dc(border, bit_depth))](int) HWY_ATTR { return dc; });
  }
}

template <class Sample>
void predict_nxn(const Plane<Sample>& block, IntraMode mode, const IntraBorder& border, int bit_depth) {
  block.width == 4 ? predict_from_line<4>(block, mode, border, bit_depth)
                   : predict_from_line<8>(block, mode, border, bit_depth);
}

template <class Sample>
void predict_plane(const Plane<Sample>& component, int bit_depth) {
  const Plane<Sample> block = component;
  const Slope slope = slope_around(block);
  for_each_strip(block.width, [&](auto d, int x, int count) HWY_ATTR {
    for (int y = 0; y < block.height; ++y) {
      const auto row = weighted_sum(d, Iota(d, static_cast<int16_t>(x)), splat(d, y),
                                    factors(d, slope.b, slope.c), slope.start, 5);
      store_first(clipped<Sample>(d, row, bit_depth), count, &block.at(x, y));
    }
  });
}
