// The twins of transform.h, in 32-bit lanes.

using Ints = hn::RepartitionToWide<Full>;
using FourInts = hn::FixedTag<int32_t, 4>;

inline uint64_t significant_levels(const int32_t* levels, int count) {
  const auto of_16 = [](const int32_t* first) HWY_ATTR {
    uint64_t zeros = 0;
    for (int i = 0; i < 16; i += kLanesOf<Ints>) {
      uint8_t bits[8];
      StoreMaskBits(Ints(), LoadU(Ints(), first + i) == Zero(Ints()), bits);
      zeros |= uint64_t{bits[0]} << i;
    }
    return zeros ^ 0xffff;
  };
  if (count == 16) return of_16(levels);
  return of_16(levels) | of_16(levels + 16) << 16 | of_16(levels + 32) << 32 | of_16(levels + 48) << 48;
}

// 8.5.12.2
template <class V>
HWY_INLINE void butterflies(std::array<V, 4>& d) {
  const std::array<V, 4> e{d[0] + d[2], d[0] - d[2], hn::ShiftRight<1>(d[1]) - d[3],
                           d[1] + hn::ShiftRight<1>(d[3])};
  d = {e[0] + e[3], e[1] + e[2], e[1] - e[2], e[0] - e[3]};
}

// 8.5.13.2. Its even half is the transform of 4.
template <class V>
HWY_INLINE void butterflies(std::array<V, 8>& d) {
  std::array<V, 4> even{d[0], d[2], d[4], d[6]};
  butterflies(even);
  const auto and_a_half = [](V v) HWY_ATTR { return v + hn::ShiftRight<1>(v); };
  const V e1 = d[5] - d[3] - and_a_half(d[7]);
  const V e3 = d[1] + d[7] - and_a_half(d[3]);
  const V e5 = d[7] - d[1] + and_a_half(d[5]);
  const V e7 = d[3] + d[5] + and_a_half(d[1]);
  const std::array<V, 4> odd{e7 - hn::ShiftRight<2>(e1), hn::ShiftRight<2>(e3) - e5,
                             e3 + hn::ShiftRight<2>(e5), e1 + hn::ShiftRight<2>(e7)};
  for (int i = 0; i < 4; ++i) {
    d[i] = even[i] + odd[i];
    d[7 - i] = even[i] - odd[i];
  }
}

// A block as strips of columns, each with a vector for each row.
template <class D, size_t N>
using Strips = std::array<std::array<Vec<D>, N>, N / kLanesOf<D>>;

template <class D>
HWY_INLINE void transpose_8x8(D d, Strips<D, 8>& block) {
  for (auto& strip : block) {
    for (int top = 0; top < 8; top += 4) {
      std::array<Vec<D>, 4> square{strip[top], strip[top + 1], strip[top + 2], strip[top + 3]};
      transpose(square);
      for (int i = 0; i < 4; ++i) strip[top + i] = square[i];
    }
  }
  for (int i = 0; i < 4; ++i) {
    const Vec<D> upper_right = block.back()[i];
    const Vec<D> lower_left = block.front()[4 + i];
    if constexpr (kLanesOf<D> == 8) {
      block[0][i] = ConcatLowerLower(d, lower_left, upper_right);
      block[0][4 + i] = ConcatUpperUpper(d, lower_left, upper_right);
    } else {
      block[1][i] = lower_left;
      block[0][4 + i] = upper_right;
    }
  }
}

template <class D, size_t N, class Sample>
HWY_INLINE void transform_block(D d, const Plane<Sample> block, const int32_t* coefficients, int bit_depth) {
  constexpr int kWidth = kLanesOf<D>;
  Strips<D, N> strips;
  for (size_t i = 0; i < strips.size(); ++i)
    for (size_t y = 0; y < N; ++y) strips[i][y] = LoadU(d, coefficients + N * y + kWidth * i);
  for (int direction = 0; direction < 2; ++direction) {
    if constexpr (N == 4)
      transpose(strips[0]);
    else
      transpose_8x8(d, strips);
    if (direction == 1)
      for (auto& strip : strips) strip[0] += Set(d, 32);  // it reaches each result once
    for (auto& strip : strips) butterflies(strip);
  }
  const hn::Rebind<int16_t, D> words;
  for (size_t i = 0; i < strips.size(); ++i) {
    for (int y = 0; y < int{N}; ++y) {
      Sample* samples = &block.at(kWidth * i, y);
      const auto sum = load_samples(words, samples) + DemoteTo(words, hn::ShiftRight<6>(strips[i][y]));
      store_first(clipped<Sample>(words, sum, bit_depth), kWidth, samples);
    }
  }
}

template <class Sample>
void transform_and_add(const Plane<Sample>& block, const int32_t* d, int bit_depth) {
  block.width == 4 ? transform_block<FourInts, 4>(FourInts(), block, d, bit_depth)
                   : transform_block<Ints, 8>(Ints(), block, d, bit_depth);
}

template <class Sample>
void add_dcs(const Plane<Sample>& component, const int32_t* dc, int bit_depth) {
  const Plane<Sample> block = component;
  const Words<8> d;
  const auto residual = [](int32_t value) HWY_ATTR { return splat(Words<4>(), (value + 32) >> 6); };
  for (int top = 0; top < block.height; top += 4) {
    for (int x = 0; x < block.width; x += 8, dc += 2) {
      const Vec<Words<8>> r = Combine(d, residual(dc[1]), residual(dc[0]));
      for (int y = top; y < top + 4; ++y)
        store_first(clipped<Sample>(d, load_samples(d, &block.at(x, y)) + r, bit_depth), 8, &block.at(x, y));
    }
  }
}
