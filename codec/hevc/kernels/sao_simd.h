// The twins of sao.h. A lane is as wide as a sample, and signed: an 8-bit sample is held less 128.

template <class Sample>
using SaoLanes = hn::ScalableTag<std::make_signed_t<Sample>>;

template <class Sample>
HWY_INLINE Vec<SaoLanes<Sample>> load_signed(const Sample* from) {
  const SaoLanes<Sample> d;
  const auto samples = BitCast(d, LoadU(hn::ScalableTag<Sample>(), from));
  return sizeof(Sample) == 1 ? Xor(samples, SignBit(d)) : samples;
}

// `classify` is given a pointer into `from`, and gives places in `offsets`.
template <class Sample, class Classify>
HWY_INLINE void add_offsets(const Plane<const Sample> from, const std::array<int, 5>& offsets, int bitDepth,
                            Classify classify, const Plane<Sample> to) {
  using D = SaoLanes<Sample>;
  const D d;
  Vec<D> table = Zero(d);
  for (int i = 0; i < 5; ++i) {
    const Vec<D> lane = And(Iota(d, 0), splat(d, 16 / sizeof(Sample) - 1));
    table = IfThenElse(lane == splat(d, i), splat(d, offsets[i]), table);
  }
  for (int y = 0; y < to.height; ++y) {
    for (int x = 0; x < to.width; x += kLanesOf<D>) {
      const Vec<D> kind = classify(&from.at(x, y));
      Vec<D> sum = load_signed(&from.at(x, y));
      if constexpr (sizeof(Sample) == 1) {
        sum = Xor(SaturatedAdd(sum, TableLookupBytes(table, kind)), SignBit(d));
      } else {
        sum += TableLookupBytes(table, kind * splat(d, 0x0202) + splat(d, 0x0100));
        sum = Clamp(sum, Zero(d), splat(d, (1 << bitDepth) - 1));
      }
      store_first(BitCast(hn::ScalableTag<Sample>(), sum), to.width - x, &to.at(x, y));
    }
  }
}

template <class Sample>
void add_band_offsets(const Plane<const Sample>& from, const SaoOffsets& o, int sao_band_position,
                      int bitDepth, const Plane<Sample>& to) {
  const hn::ScalableTag<Sample> d;
  const auto classify = [&](const Sample* s) HWY_ATTR {
    const auto band = ShiftRightSame(LoadU(d, s), bitDepth - 5) - splat(d, sao_band_position);
    return BitCast(SaoLanes<Sample>(), Min(And(band, splat(d, 31)), splat(d, 4)));
  };
  add_offsets(from, {o[0], o[1], o[2], o[3], 0}, bitDepth, classify, to);
}

template <class Sample>
void add_edge_offsets(const Plane<const Sample>& from, const SaoOffsets& o, int SaoEoClass, int bitDepth,
                      const Plane<Sample>& to) {
  const SaoLanes<Sample> d;
  const ptrdiff_t step = sao_step(SaoEoClass, from.stride);
  const auto classify = [&](const Sample* s) HWY_ATTR {
    const auto sign_against = [&](const Sample* other) HWY_ATTR {
      return VecFromMask(d, load_signed(s) < load_signed(other)) -
             VecFromMask(d, load_signed(s) > load_signed(other));
    };
    return splat(d, 2) + sign_against(s - step) + sign_against(s + step);
  };
  add_offsets(from, {o[0], o[1], 0, o[2], o[3]}, bitDepth, classify, to);
}
